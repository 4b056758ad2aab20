{#
    credit_impressions on DuckDB, where one sort and a list for each session are faster than windows. The work is
    quadratic in a session's length, so long sessions are left to the windows, as are those whose duplicates differ.
#}
{% macro credit_in_lists(settings, log_rows, parts, session) %}
    {%- set longest_session = 128 %}
    -- A long session is listed part by part, since a single list must fit in memory.
    with sized_parts as (
        select *, case when sum(log_rows) over (partition by session_key) > {{ longest_session }} then bucket end as long_part
        from {{ parts }}
    ),

    in_order as (
        {{ spillover.place_rows(settings, log_rows, 'sized_parts', session + ['long_part']) }}
        order by session_key, {{ spillover.moment_columns(settings) | join(', ') }}
    ),

    gathered as (
        select
            list(struct_pack({{ spillover.row_columns(settings) | join(', ') }})) as impressions,
            {{ session | join(', ') }},
            long_part is null as is_short
        from in_order
        group by {{ session | join(', ') }}, long_part
    ),

    -- A list that two threads have shared may be out of order after all, so each one is checked.
    listed as materialized (
        select
            *,
            {{ spillover.list_each('(impression.' ~ spillover.moment_columns(settings) | join(', impression.') ~ ')') }} as moments,
            false as has_ties,
            case when is_short then not list_contains(
                list_transform(list_zip(moments, moments[2:]), lambda pair: pair[2] <= pair[1]), true
            ) else false end as is_ready
        from gathered
    ),

    suspect as (select * exclude (has_ties, is_ready) from listed where is_short and not is_ready),

    cleaned as materialized ({{ spillover.drop_copies('suspect') }}),

    sessions as {{ spillover.inlined() }} (from listed where is_ready or not is_short union all by name from cleaned),

    for_lists as {{ spillover.inlined() }} (from sessions where is_ready),

    for_windows as materialized (
        select impression.*, {{ session | join(', ') }}
        from (select unnest(impressions) as impression, * from sessions where not is_ready)
    )

    ({{ spillover.credit_ordered_lists(settings, 'for_lists', session) }})
    union all by name
    ({{ spillover.credit_in_windows(settings, 'for_windows', session) }})
{% endmacro %}
