{# Drops exact copies from each session's list. It is then ready if it is in order and has no creator twice in a moment. #}
{% macro drop_copies(sessions) %}
    {%- set later, tied, copy, earlier = 0, 1, 2, 3 %}
    with compared as (
        select
            *,
            list_transform(list_zip(moments, moments[2:], generate_series(1, len(moments))), lambda pair: case
                when pair[2] < pair[1] then {{ earlier }}
                when pair[2] is distinct from pair[1] then {{ later }}
                when impressions[pair[3] + 1] is distinct from impressions[pair[3]] then {{ tied }}
                else {{ copy }}
            end) as successors,
            list_transform(successors, lambda successor: successor <> {{ copy }}) as is_kept
        from {{ sessions }}
    ),

    kept as (
        select * replace (list_where(impressions, is_kept) as impressions, list_where(moments, is_kept) as moments)
        from compared
    )

    select
        * exclude (successors, is_kept),
        {{ tied }} in successors as has_ties,
        case
            when {{ earlier }} in successors then false
            when has_ties then list_unique(list_zip(moments, {{ spillover.list_each('impression.creator_id') }})) = len(moments)
            else true
        end as is_ready
    from kept
{% endmacro %}
