{#
    What this run does with the stored tables:
    days            the spans of days that it computes
    keeps_stored    whether the other stored days stay; otherwise the tables start afresh
    computed_days   the spans that are settled or computed once it ends, for the next run to resume from
    is_incremental  whether the stored days are to be protected from then on
#}
{% macro plan_run(settings, timed_rows) %}
    {% set scope, open = spillover.scope(settings), spillover.all_days() %}
    {% set header = spillover.read_stored_header() if spillover.is_building() else {} %}
    {% set is_newer = header and header.format_version | int > spillover.format_version() %}
    {% do spillover.protect_sums(
        'the stored sums have format version ' ~ header.format_version ~ ', and this release reads up to version '
        ~ spillover.format_version() ~ '. Install the release that stored them, build into another schema, '
        ~ 'or set `spillover_expired_days` to discard to start again from the log'
    ) if is_newer and header.is_incremental and settings.expired_days != 'discard' %}
    {% if not spillover.is_building() or is_newer or not (header.is_incremental or settings.incremental) %}
        {{ return(spillover.first_plan(settings)) }}
    {% endif %}
    {% set is_same = not header or (header.basis == spillover.basis(settings) if header.basis
        else spillover.earlier_settings(settings, spillover.stored_relation('int_spillover__log_days')) is not none) %}
    {% if not is_same and not header.is_incremental %}
        {{ return(spillover.first_plan(settings)) }}
    {% endif %}

    {# A daily run renews the needed days that are not settled, and any other run all stored days too. #}
    {% set resumes = settings.incremental and is_same and not flags.FULL_REFRESH %}
    {% set needed = scope.needed_days %}
    {% set stored = spillover.stored_days(settings, spillover.with_lookback(settings, needed) if resumes else [open]) %}
    {% set solid = spillover.solid_days(stored) %}
    {% set computed = fromjson(header.computed_days) if header.computed_days else [open] if header else [] %}
    {% set first_open = solid[[solid | length - settings.lookback_days, 0] | max] %}
    {% set settled = spillover.day_spans(computed, without=[[first_open, open[1]]]) if resumes else [] %}
    {% set renewed = spillover.day_spans(
        spillover.with_lookback(settings, spillover.day_spans(needed, without=settled))
        + ([] if resumes else computed + stored | map(attribute='span') | list), without=settled
    ) %}
    {# Whatever their age, needed days that are not whole are due as well. #}
    {% set due = spillover.day_spans(
        renewed + spillover.shared_days(needed, stored | rejectattr('is_whole') | map(attribute='span') | list)
    ) %}

    {# Estimates from single impressions read all of their experiment's days on every run. #}
    {% set stepwise = {} %}
    {% for design in scope.experiments
        if not design.is_dry_run and (settings.stepwise_estimators or design.unit == 'impression') %}
        {% do stepwise.update({design.experiment: [design.start_day or open[0], design.last_needed_day or open[1]]}) %}
    {% endfor %}
    {% set lost = spillover.lost_days(settings, timed_rows, due + stepwise.values() | list, stored) %}

    {# A lost day keeps its sums. That takes the user's word if they may be incomplete, or all were to be renewed. #}
    {% set kept = [] %}
    {% for row in lost if not (settings.expired_days == 'discard' and spillover.has_day(renewed, row.day)) %}
        {% set may_be_incomplete = row.agrees and (
            spillover.has_day(needed, solid[-1]) and (row.is_expired or row.day >= solid[-1])
            or spillover.has_day(needed, row.day) and not spillover.has_day(computed, row.day)
        ) %}
        {% if spillover.has_day(renewed, row.day) and (may_be_incomplete or not resumes) %}
            {% do spillover.refuse_expired(lost, is_same) if not (is_same and settings.expired_days == 'keep') %}
        {% endif %}
        {% for name, span in stepwise.items() if row.is_expired and spillover.has_day([span], row.day) %}
            {% do spillover.protect_sums(
                'the log no longer holds all of ' ~ row.day ~ ', a day of ' ~ name ~ '. Only the linear estimators of '
                ~ 'randomized creators work from stored sums: remove the others, or give the experiment a later start'
            ) %}
        {% endfor %}
        {% do kept.append(row.span) if row.is_expired or row.day < solid[-1] %}
    {% endfor %}
    {% set kept = spillover.shared_days(due, kept) %}
    {% for first, last in kept %}
        {% do log('spillover: the log cannot give ' ~ first ~ ' to ' ~ last ~ ' again. The sums stay.', info=true) %}
    {% endfor %}
    {% do log('spillover: the stored sums have other settings, and are computed again.', info=true) if not is_same %}
    {% set is_incremental = settings.incremental or kept | length > 0 %}
    {{ return({
        'days': spillover.day_spans(due, without=kept), 'keeps_stored': is_same and is_incremental,
        'computed_days': spillover.day_spans(settled + due) if is_incremental else [], 'is_incremental': is_incremental,
    }) }}
{% endmacro %}


{# The plan when nothing is stored. #}
{% macro first_plan(settings) %}
    {% set days = spillover.with_lookback(settings, spillover.scope(settings).needed_days) %}
    {{ return({
        'days': days, 'keeps_stored': false,
        'computed_days': days if settings.incremental else [], 'is_incremental': settings.incremental,
    }) }}
{% endmacro %}


{# Daily runs go on for a lookback past an experiment's end, so that its last days can leave the lookback too. #}
{% macro with_lookback(settings, spans) %}
    {{ return(spillover.widened(spans, 0, settings.lookback_days if settings.incremental else 0)) }}
{% endmacro %}


{% macro refuse_expired(lost, is_same) %}
    {% set days = lost | selectattr('is_expired') | map(attribute='day') | list %}
    {% do spillover.protect_sums(
        'the log no longer holds all of ' ~ days | length ~ ' stored day(s) from ' ~ days[0] ~ ' to ' ~ days[-1]
        ~ ', whose sums this run would replace. '
        ~ ('Set `spillover_expired_days` to keep to go on after those days' if is_same
            else 'They were stored with other settings: restore those, or build into another schema')
        ~ '; or set `spillover_expired_days` to discard to compute them from what the log holds now'
    ) %}
{% endmacro %}
