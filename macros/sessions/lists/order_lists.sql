{# Sorts each session's impressions and drops exact copies. It is then ready, unless a creator is still twice in a moment. #}
{% macro order_lists(sessions) %}
    {%- set later, tied, copy = 0, 1, 2 %}
    with sorted as (
        select *, list_grade_up(moments) as places, list_select(moments, places) as sorted_moments from {{ sessions }}
    ),

    -- Where rows are simultaneous, how each row's successor compares with it.
    compared as (
        select
            *,
            case when {{ spillover.is_strictly_increasing('sorted_moments') }} then [] else list_transform(
                list_zip(places, places[2:], sorted_moments, sorted_moments[2:]),
                lambda pair: case
                    when pair[3] is distinct from pair[4] then {{ later }}
                    when impressions[pair[1]] is distinct from impressions[pair[2]] then {{ tied }}
                    else {{ copy }}
                end
            ) end as likeness
        from sorted
    ),

    without_copies as (
        select
            * exclude (sorted_moments, likeness) replace (case
                when {{ copy }} in likeness then list_where(places, list_transform(likeness, lambda value: value <> {{ copy }}))
                else places
            end as places),
            {{ tied }} in likeness as has_ties
        from compared
    ),

    selected as (
        select * exclude (places) replace (list_select(impressions, places) as impressions, list_select(moments, places) as moments)
        from without_copies
    )

    select
        *,
        case
            when has_ties then list_unique(list_zip(moments, {{ spillover.list_each('impression.creator_id') }})) = len(moments)
            else true
        end as is_ready
    from selected
{% endmacro %}
