{# Whether `day` lies before the needed days of the experiment in the table `design`, and serves its viewer levels. #}
{% macro is_day_for_levels(settings, day, design) -%}
    {%- set first_needed = spillover.day_number(design ~ '.first_needed_day') %}
    {%- set days = spillover.level_window(settings)[0] if settings.viewer_level_days else 0 -%}
    ({{ spillover.day_number(day) }} between {{ first_needed }} - {{ days }} and {{ first_needed }} - 1)
{%- endmacro %}


{#
    A query of those of `days` on which the log has another number of rows than when the viewers' totals were taken,
    unless they have expired. A day that expired before it was totalled has its count in the ledger of the sums.
#}
{% macro changed_level_days(settings, days) %}
    with in_log as ({{ spillover.rows_by_day(
        settings, ref('int_spillover__timed_rows').render(),
        spillover.reads_days(settings, spillover.widened(days, 1, 0), with_padding=false)
    ) }}),

    recorded as (
        select
            in_log.log_day,
            coalesce(totalled.log_rows, summed.log_rows, 0) as log_rows,
            coalesce(totalled.first_at, summed.first_at) as first_at
        from in_log
        left join {{ ref('int_spillover__viewer_ledger').render() }} as totalled on in_log.log_day = totalled.log_day
        left join {{ ref('int_spillover__log_days').render() }} as summed on in_log.log_day = summed.log_day
    )

    select log_day
    from ({{ spillover.with_expiry('recorded', 'in_log') }}) as judged
    where
        {{ spillover.in_spans('log_day', days) }}
        and (rows_in_log > log_rows or (rows_in_log < log_rows and not is_expired))
{% endmacro %}
