{# A query that counts `timed_rows` by day, as int_spillover__log_days does. Buckets spare a change of zone on every row. #}
{% macro rows_by_day(settings, timed_rows) %}
    select log_day, sum(log_rows) as log_rows, min(first_at) as first_at
    from (
        select coalesce({{ spillover.local_day(settings, 'first_at') }}, untimed_day) as log_day, log_rows, first_at
        from (
            select
                {{ spillover.time_bucket(settings, 'viewed_at_us') }} as bucket,
                {{ 'case when viewed_at_us is null then log_date end' if settings.columns.log_date else 'cast(null as date)' }}
                    as untimed_day,
                count(*) as log_rows,
                min(viewed_at_us) as first_at
            from ({{ timed_rows }}) as timed_rows
            group by 1, 2
        ) as buckets
    ) as dated_buckets
    group by log_day
{% endmacro %}
