{#
    What this run finds in the stored tables. A day is settled once it has left the lookback, and is not computed again.
    goes_on     whether the tables may have days to keep or protect; otherwise they start afresh
    is_same     whether their days were stored under settings that let them be added to this run's
    is_older    whether the ledger is missing, or has a format version before 3
    resumes     whether the settled days stay as they are
    computed    the spans of days that were settled or computed when the last run ended
#}
{% macro stored_state(settings) %}
    {% set header = spillover.read_stored_header() if spillover.is_building() else {} %}
    {% set is_newer = header and header.format_version | int > spillover.format_version() %}
    {% do spillover.stop_run(
        'the stored sums have format version ' ~ header.format_version ~ ', and this release reads up to version '
        ~ spillover.format_version() ~ '. Install the release that stored them, build into another schema, '
        ~ 'or set `spillover_expired_days` to discard to start again from the log'
    ) if is_newer and header.is_incremental and settings.expired_days != 'discard' %}
    {% set is_same = not header or not is_newer and (header.basis == spillover.basis(settings) if header.basis
        else spillover.earlier_settings(settings, spillover.stored_relation('int_spillover__log_days')) is not none) %}
    {% set goes_on = spillover.is_building() and not is_newer
        and (header.is_incremental or settings.incremental and is_same) %}
    {{ return({
        'goes_on': goes_on, 'is_same': is_same, 'is_older': not header.basis,
        'resumes': goes_on and is_same and settings.incremental and not flags.FULL_REFRESH,
        'computed': [] if not (goes_on and header)
            else fromjson(header.computed_days) if header.computed_days else [spillover.all_days()],
    }) }}
{% endmacro %}


{#
    The stored state, with the spans of days that this run would compute if the log held them all.
    renewed     the needed days that are not settled; if the run does not resume, every stored day too
    due         the renewed days, and any needed day whose sums are damaged or lack a metric or the holdout
#}
{% macro due_days(settings) %}
    {% set state, needed = spillover.stored_state(settings), spillover.scope(settings).needed_days %}
    {% set stored, flawed, solid, open = [], [], [], spillover.all_days() %}
    {% do spillover.expect_stamp(settings, 'int_spillover__found_days') %}
    {% set query = 'select log_day, is_whole, is_solid from ' ~ ref('int_spillover__found_days').render() %}
    {% for row in (run_query(query ~ ' order by log_day').rows if state.goes_on else []) %}
        {% set day = spillover.as_day(row[0]) %}
        {% do stored.append([open[0] if day < '1971' else day, day]) %}
        {% do flawed.append(stored[-1]) if not row[1] %}
        {% do solid.append(day) if row[2] %}
    {% endfor %}

    {% set lookback = solid[[solid | length - settings.lookback_days, 0] | max:] or ['1971-01-01'] %}
    {% set settled = spillover.day_spans(state.computed, without=[[lookback[0], open[1]]]) if state.resumes else [] %}
    {% set renewed = spillover.day_spans(
        spillover.with_lookback(settings, spillover.day_spans(needed, without=settled))
        + ([] if state.resumes else state.computed + stored), without=settled
    ) %}
    {{ return(dict(
        state, needed=needed, stored=stored, settled=settled, renewed=renewed, last_solid=lookback[-1],
        due=spillover.day_spans(renewed + spillover.shared_days(needed, flawed))
    )) }}
{% endmacro %}


{#
    Extends each span by the lookback. Daily runs keep computing for that long after an experiment ends, so that its
    last days become settled like any others.
#}
{% macro with_lookback(settings, spans) %}
    {{ return(spillover.widened(spans, 0, settings.lookback_days if settings.incremental else 0)) }}
{% endmacro %}


{# Only a broken clock gives a time before 1971, or one still to come. #}
{% macro is_plausible_time(micros) -%}
    {{ micros }} between {{ 365 * 86400 * 10 ** 6 }} and {{ (run_started_at.timestamp() | int + 1) * 10 ** 6 }}
{%- endmacro %}
