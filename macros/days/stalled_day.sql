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
    {% set today = scope.experiments[0].read_on %}
    {% set day = spillover.as_day(run_query(
        'select max(log_day) as last_day from ' ~ ledger.render()
        ~ ' where last_at is not null and log_day <= ' ~ spillover.date_literal(today)
    ).rows[0][0]) %}
    {% if not day or day >= today or not spillover.shared_days([[day, day]], scope.needed_days) %}
        {{ return(none) }}
    {% endif %}

    {# The ledger lists only the days that experiments need. For the days around those, the log itself is asked. #}
    {% set before = [[spillover.add_days(day, -1)] * 2] %}
    {% set is_in_ledger = spillover.shared_days(before, scope.needed_days) %}
    {% set clock = spillover.wall_clock('last_at', settings.timezone) %}
    {% set query %}
        with
        {%- if not is_in_ledger %}
        {{ spillover.replay_models(settings, settings.chains.rows[1:] + settings.chains.sessions, before) }},
        {%- endif %}

        both_days as (
            select log_day = {{ spillover.date_literal(day) }} as is_latest, sum_sessions, last_at
            from {{ ledger.render() }}
            where {{ spillover.in_spans('log_day', [[day, day]] + (before if is_in_ledger else [])) }}
            {%- if not is_in_ledger %}
            union all
            select
                false as is_latest,
                count(distinct case when {{ spillover.in_spans('session_day', before) }} then session_key end),
                max(case when {{ spillover.in_spans('log_day', before) }} then last_at end)
            from {{ settings.chains.sessions[-1] }}
            {%- endif %}
        ),

        days as (
            select
                is_latest,
                sum_sessions,
                {{ spillover.as_bigint('60 * extract(hour from ' ~ clock ~ ') + extract(minute from ' ~ clock ~ ')') }}
                * 60000000 + mod(last_at, 60000000) as micros_into_day
            from both_days
        )

        select 1 as one
        from days as latest
        cross join days as previous
        where
            latest.is_latest
            and previous.sum_sessions >= 300
            and previous.micros_into_day - latest.micros_into_day > 7200000000
    {% endset %}
    {% if not run_query(query).rows %}
        {{ return(none) }}
    {% endif %}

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
