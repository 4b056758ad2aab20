{#
    What this run finds in the stored tables. A day is settled once it has left the lookback, and is not computed again.
    goes_on     whether the tables may have days to keep or protect; otherwise they start afresh
    is_same     whether their days were stored under settings that let them be added to this run's
    is_daily    whether this run's days are to be protected, and resumed from
    has_ledger  whether the ledger is there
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
    {% set is_same = not header or not is_newer and header.basis == spillover.basis(settings) %}
    {% set is_daily = settings.incremental and not spillover.is_partial_run() %}
    {% set goes_on = spillover.is_building() and not is_newer and (header.is_incremental or is_daily and is_same) %}
    {{ return({
        'goes_on': goes_on, 'is_same': is_same, 'is_daily': is_daily, 'has_ledger': header | length > 0,
        'resumes': goes_on and is_same and is_daily and not flags.FULL_REFRESH,
        'computed': fromjson(header.computed_days) if goes_on and header.computed_days else [],
    }) }}
{% endmacro %}


{#
    The stored state, with the spans of days that this run would compute if the log held them all.
    renewed     the needed days that are not settled; if the run does not resume, every stored day too
    due         the renewed days, and any needed day whose sums are damaged or lack a metric, the holdout or levels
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

    {% set lookback = spillover.lookback_days(settings, solid) %}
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
