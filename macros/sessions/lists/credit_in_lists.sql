{#
    credit_impressions on DuckDB, where gathering each session into a list is faster than sorting for windows. The work
    is quadratic in a session's length, so long sessions are left to the windows, as are those whose duplicates differ.
#}
{% macro credit_in_lists(settings, log_rows, parts, session) %}
    {%- set longest_session = 128 %}
    -- A long session is listed part by part, since a single list must fit in memory.
    with sized_parts as (
        select *, case when sum(log_rows) over (partition by session_key) > {{ longest_session }} then bucket end as long_part
        from {{ parts }}
    ),

    gathered as (
        select
            list(struct_pack({{ spillover.row_columns(settings) | join(', ') }})) as impressions,
            {{ session | join(', ') }},
            long_part is null as is_short
        from ({{ spillover.place_rows(settings, log_rows, 'sized_parts', session + ['long_part']) }})
        group by {{ session | join(', ') }}, long_part
    ),

    -- In a log that is in time order, most sessions need no sort.
    listed as materialized (
        select
            *,
            {{ spillover.list_each('(impression.' ~ spillover.moment_columns(settings) | join(', impression.') ~ ')') }} as moments,
            false as has_ties,
            case when is_short then {{ spillover.is_strictly_increasing('moments') }} else false end as is_ready
        from gathered
    ),

    unordered as (select * exclude (has_ties, is_ready) from listed where is_short and not is_ready),

    reordered as materialized ({{ spillover.order_lists('unordered') }}),

    sessions as {{ spillover.inlined() }} (from listed where is_ready or not is_short union all by name from reordered),

    for_lists as {{ spillover.inlined() }} (from sessions where is_ready),

    for_windows as materialized (
        select impression.*, {{ session | join(', ') }}
        from (select unnest(impressions) as impression, * from sessions where not is_ready)
    )

    ({{ spillover.credit_ordered_lists(settings, 'for_lists', session) }})
    union all by name
    ({{ spillover.credit_in_windows(settings, 'for_windows', session) }})
{% endmacro %}
