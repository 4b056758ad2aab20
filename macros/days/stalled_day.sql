{#
    The log's last day, if its loading seems to have stalled part of the way through; otherwise none. The sign is a last
    row that comes over two hours earlier in the day than that of the day before. A day with fewer than 300 sessions
    ends at no particular hour, so nothing is concluded from it.
#}
{% macro stalled_day(settings) %}
    {% set ledger, log_rows = ref('int_spillover__log_days'), ref('int_spillover__timed_rows') %}
    {% set scope = spillover.scope(settings) %}
    {% if not (spillover.is_building() and scope.experiments) %}
        {{ return(none) }}
    {% endif %}
    {% set today, clock = scope.experiments[0].read_on, spillover.wall_clock('last_at', settings.timezone) %}
    {% set query %}
        with days as (
            select
                log_day,
                day_number,
                sum_sessions,
                max(day_number) over () as last_day_number,
                {{ spillover.as_bigint('60 * extract(hour from ' ~ clock ~ ') + extract(minute from ' ~ clock ~ ')') }}
                * 60000000 + mod(last_at, 60000000) as micros_into_day
            from {{ ledger.render() }}
            where last_at is not null and log_day <= {{ spillover.date_literal(today) }}
        )

        select latest.log_day
        from days as latest
        inner join days as previous on latest.day_number = previous.day_number + 1
        where
            latest.day_number = latest.last_day_number
            and previous.sum_sessions >= 300
            and previous.micros_into_day - latest.micros_into_day > 7200000000
            and {{ spillover.in_spans('latest.log_day', scope.needed_days) }}
    {% endset %}
    {% set day = spillover.as_day(run_query(query).rows | map(attribute=0) | first | default(none)) %}
    {% if not day or day >= today %}
        {{ return(none) }}
    {% endif %}

    {# The ledger lists only the days that experiments need, so the log itself is asked whether it goes on. #}
    {% set later = [[spillover.add_days(day, 1), today]] %}
    {% set query %}
        select 1 as one
        from {{ log_rows.render() }}
        where
            {{ spillover.reads_days(settings, later, with_padding=false) }}
            and {{ spillover.in_spans(spillover.local_day(settings, 'viewed_at_us'), later) }}
        limit 1
    {% endset %}
    {{ return(none if run_query(query).rows else day) }}
{% endmacro %}
