{# Sorts each session's lists and drops exact copies. It is then ready, unless a creator is still twice in a moment. #}
{% macro order_lists(settings, sessions, columns) %}
    {%- set moments = spillover.listed_moments(settings) %}
    with sorted as (
        select *, list_grade_up({{ moments }}) as places, list_select({{ moments }}, places) as moments from {{ sessions }}
    ),

    -- Where rows are simultaneous, for each row: 0 if the next one is later, 1 if it is not, 2 if it is an exact copy.
    compared as (
        select
            *,
            case when {{ spillover.is_strictly_increasing('moments') }} then [] else list_transform(
                list_zip(places, places[2:], moments, moments[2:]),
                lambda pair: case
                    when pair[3] is distinct from pair[4] then 0
                    {%- for column in columns %}
                    when {{ column }}[pair[1]] is distinct from {{ column }}[pair[2]] then 1
                    {%- endfor %}
                    else 2
                end
            ) end as likeness
        from sorted
    ),

    without_copies as (
        select
            * exclude (moments, likeness) replace (case
                when 2 in likeness then list_where(places, list_transform(likeness, lambda value: value < 2))
                else places
            end as places),
            1 in likeness as has_ties
        from compared
    ),

    selected as (
        select * exclude (places) replace (
            {%- for column in columns %}
            list_select({{ column }}, places) as {{ column }}{{ ',' if not loop.last }}
            {%- endfor %}
        )
        from without_copies
    )

    select
        *,
        case when has_ties then list_unique(list_zip({{ moments }}, creator_id)) = len(creator_id) else true end as is_ready
    from selected
{% endmacro %}


{% macro listed_moments(settings) -%}
    {%- set moment = spillover.moment_columns(settings) -%}
    {{ moment[0] if moment | length == 1 else 'list_zip(' ~ moment | join(', ') ~ ')' }}
{%- endmacro %}


{% macro is_strictly_increasing(list) -%}
    (not list_contains(list_transform(list_zip({{ list }}, {{ list }}[2:]), lambda pair: pair[1] >= pair[2]), true))
{%- endmacro %}
