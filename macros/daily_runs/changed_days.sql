{# A query of those of `days` on which the log has another number of rows than the ledger says. It reads only `days`. #}
{% macro changed_days(settings, days) %}
    with {{ spillover.replay_models(settings, settings.chains.rows[1:], days) }},

    in_log as ({{ spillover.rows_by_day(settings, settings.chains.rows[-1]) }})

    select
        in_log.log_day,
        in_log.log_rows,
        coalesce(stored_days.log_rows, 0) as stored_rows
    from in_log
    left join {{ ref('int_spillover__log_days').render() }} as stored_days on in_log.log_day = stored_days.log_day
    where
        {{ spillover.in_spans('in_log.log_day', days) }}
        and (
            in_log.log_rows > coalesce(stored_days.log_rows, 0)
            -- A day that has lost its first rows is expiring, which is no change.
            or (in_log.log_rows < stored_days.log_rows and in_log.first_at <= stored_days.first_at)
        )
{% endmacro %}
