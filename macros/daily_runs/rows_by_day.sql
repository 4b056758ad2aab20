{# A query that counts `timed_rows` by day, as int_spillover__log_days does. Buckets spare a change of zone on every row. #}
{% macro rows_by_day(settings, timed_rows) %}
    {%- set grain = spillover.bucket_columns(settings) %}
    select log_day, sum(log_rows) as log_rows, min(first_at) as first_at
    from (
        select {{ spillover.bucket_day(settings) }} as log_day, log_rows, first_at
        from (
            select {{ grain | join(', ') }}, count(*) as log_rows, min(viewed_at_us) as first_at
            from ({{ timed_rows }}) as timed_rows
            {{ spillover.group_by_first(grain) }}
        ) as buckets
    ) as dated_buckets
    group by log_day
{% endmacro %}
