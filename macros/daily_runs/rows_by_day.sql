{# A query that counts `timed_rows` by the day of their viewed_at_us. Buckets spare a change of zone on every row. #}
{% macro rows_by_day(settings, timed_rows) %}
    select log_day, sum(log_rows) as log_rows, min(first_at) as first_at
    from (
        select {{ spillover.local_day(settings, 'first_at') }} as log_day, log_rows, first_at
        from (
            select count(*) as log_rows, min(viewed_at_us) as first_at
            from ({{ timed_rows }}) as timed_rows
            where viewed_at_us is not null
            group by {{ spillover.time_bucket(settings, 'viewed_at_us') }}
        ) as buckets
    ) as dated_buckets
    group by log_day
{% endmacro %}
