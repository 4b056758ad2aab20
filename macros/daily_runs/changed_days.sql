{#
    A query of those of `days` on which the log has another number of rows than the ledger says, unless they have
    expired. It reads only `days` and the day before.
#}
{% macro changed_days(settings, days) %}
    {%- set days_before = spillover.day_spans(spillover.widened(days, 1, 0), without=days) %}
    with {{ spillover.replay_models(settings, settings.chains.rows[1:], days) }},

    in_log as (
        select * from ({{ spillover.rows_by_day(settings, settings.chains.rows[-1]) }}) as on_days
        where {{ spillover.in_spans('log_day', days) }}
        {%- if days_before %}
        union all
        select * from ({{ spillover.rows_by_day(
            settings, ref('int_spillover__timed_rows'), spillover.reads_days(settings, days_before, with_padding=false)
        ) }}) as before_days
        where {{ spillover.in_spans('log_day', days_before) }}
        {%- endif %}
    ),

    recorded as (
        select
            in_log.log_day,
            coalesce(ledger.log_rows, 0) as log_rows,
            ledger.first_at
        from in_log
        left join {{ ref('int_spillover__log_days').render() }} as ledger on in_log.log_day = ledger.log_day
    )

    select
        log_day,
        rows_in_log as log_rows,
        log_rows as stored_rows
    from ({{ spillover.with_expiry('recorded', 'in_log') }}) as judged
    where
        {{ spillover.in_spans('log_day', days) }}
        and (rows_in_log > log_rows or (rows_in_log < log_rows and not is_expired))
{% endmacro %}
