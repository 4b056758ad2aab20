{#
    The spans of session starts that spillover_batched_table computes in turn. Every batch stores a row for each of its
    days and creators, so small days are taken together and only large ones are cut. Copies of an impression_id may lie
    anywhere in time, so such a log is one batch.
#}
{% macro session_batches(settings) %}
    {% set size = settings.batch_rows or spillover.default_batch_rows(settings) %}
    {% set query %}
        with minutes as (
            select
                min(started_at) as first_start,
                max(started_at) as last_start,
                max(last_at) as last_at,
                min(session_day) as session_day,
                sum(log_rows) as log_rows
            from {{ spillover.stored_relation('int_spillover__session_parts') }}
            where session_day >= coalesce(first_day, session_day)
            group by started_at // 60000000
        ),

        counted as (
            select
                *,
                sum(log_rows) over (order by first_start) - log_rows as earlier,
                sum(log_rows) over (partition by session_day order by first_start) - log_rows as earlier_that_day
            from minutes
        ),

        -- The running maximum keeps batches apart even where clocks go back across midnight.
        batched as (
            select *, max([2 * (earlier - earlier_that_day) // {{ size }}, earlier_that_day // {{ size }}]) over (order by first_start) as batch
            from counted
        )

        select min(first_start), max(last_start), max(last_at) from batched group by batch order by batch
    {% endset %}
    {% set batches = [] %}
    {% for row in ([] if settings.columns.impression_id else run_query(query).rows) %}
        {% do batches.append({'first_start': row[0] | int, 'last_start': row[1] | int, 'last_at': row[2] | int}) %}
    {% endfor %}
    {{ return(batches or [{'first_start': 'null', 'last_start': 'null', 'last_at': 'null'}]) }}
{% endmacro %}


{# About 16 million values, counting a row's viewer, creator and time. Under 2 million rows, a batch's fixed cost tells. #}
{% macro default_batch_rows(settings) %}
    {{ return([16000000 // (3 + spillover.measure_columns(settings) | length), 2000000] | max) }}
{% endmacro %}
