{#
    The spans of session starts that spillover_batched_table computes in turn. Every batch stores a row for each of its
    days and creators, so cutting a day adds rows. Small days are therefore taken together, and only large ones are cut.
#}
{% macro session_batches(settings, sessions) %}
    {% set size = settings.batch_rows %}
    {% set query %}
        with minutes as (
            select
                min(started_at) as first_start,
                max(started_at) as last_start,
                max(last_at) as last_at,
                min(session_day) as session_day,
                sum(log_rows) as log_rows
            from {{ sessions }}
            where {{ spillover.in_spans('session_day', spillover.read_plan(settings).days) }}
            group by started_at // 60000000
        ),

        counted as (
            select
                *,
                sum(log_rows) over (order by first_start) - log_rows as earlier,
                sum(log_rows) over (partition by session_day order by first_start) - log_rows as that_day
            from minutes
        ),

        -- The running maximum keeps batches apart even where clocks go back across midnight.
        batched as (
            select
                *,
                max([2 * (earlier - that_day) // {{ size }}, that_day // {{ size }}]) over (order by first_start)
                    as batch
            from counted
        )

        select min(first_start), max(last_start), max(last_at) from batched group by batch order by batch
    {% endset %}
    {% set batches = [] %}
    {% for row in (run_query(query).rows if size else []) %}
        {% do batches.append({'first_start': row[0] | int, 'last_start': row[1] | int, 'last_at': row[2] | int}) %}
    {% endfor %}
    {{ return(batches or [{'first_start': 'null', 'last_start': 'null', 'last_at': 'null'}]) }}
{% endmacro %}
