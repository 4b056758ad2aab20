{#
    What this run does with the stored tables:
    days            the spans of days that it computes
    keeps_stored    whether the other stored days stay; otherwise the tables start afresh
    migrates        whether the stored tables have an older format
    computed_days   the spans that have been computed once it ends, for the next run to resume from
    is_incremental  whether the stored days are to be protected from then on
#}
{% macro plan_run(settings, timed_rows) %}
    {% do settings.update(spillover.scope(settings)) %}
    {% set stored = spillover.read_stored_days(settings) if spillover.is_building() %}
    {% if not stored %}
        {{ return(spillover.first_plan(settings)) }}
    {% endif %}

    {# A daily run computes the needed days that are not settled. Any other run computes the stored days again too. #}
    {% set resumes = settings.incremental and stored.is_compatible and not flags.FULL_REFRESH %}
    {% set settled = spillover.settled_days(settings, stored) if resumes else [] %}
    {% set unsettled = spillover.with_lookback(settings, spillover.day_spans(settings.needed_days, without=settled)) %}
    {% set due = spillover.day_spans(unsettled + ([] if resumes else stored.all_days), without=settled) %}
    {% if not stored.is_compatible %}
        {% do log('spillover: the stored sums do not match these settings, so they are computed again.', info=true) %}
    {% endif %}

    {% set days = [] %}
    {% for span in due %}
        {% do days.append(spillover.without_expired_days(settings, timed_rows, stored, span, resumes)) %}
    {% endfor %}
    {% set days = spillover.day_spans(days) %}
    {% do spillover.refuse_expired_steps(settings, timed_rows, stored, days) %}

    {% set is_incremental = settings.incremental or days != due %}
    {{ return({
        'days': days, 'keeps_stored': stored.is_compatible and is_incremental, 'migrates': stored.is_older,
        'computed_days': spillover.day_spans(settled + due) if is_incremental else [], 'is_incremental': is_incremental,
    }) }}
{% endmacro %}


{# The plan when nothing is stored. #}
{% macro first_plan(settings) %}
    {% set days = spillover.day_spans(spillover.with_lookback(settings, spillover.scope(settings).needed_days)) %}
    {{ return({
        'days': days, 'keeps_stored': false, 'migrates': false,
        'computed_days': days if settings.incremental else [], 'is_incremental': settings.incremental,
    }) }}
{% endmacro %}


{# The computed days that have left the lookback, and are not read again. #}
{% macro settled_days(settings, stored) %}
    {% set first_open = stored.solid_days[[stored.solid_days | length - settings.lookback_days, 0] | max] %}
    {{ return(spillover.day_spans(stored.computed_days, without=[[first_open, spillover.all_days()[1]]])) }}
{% endmacro %}


{# Daily runs go on for a lookback past an experiment's end, so that its last days can leave the lookback too. #}
{% macro with_lookback(settings, spans) %}
    {% set longer = [] %}
    {% for first, last in spans %}
        {% do longer.append([first, spillover.add_days(last, settings.lookback_days if settings.incremental else 0)]) %}
    {% endfor %}
    {{ return(longer) }}
{% endmacro %}
