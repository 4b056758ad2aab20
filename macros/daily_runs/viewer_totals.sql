{# Which days of the viewers' totals a run reads from the log, takes from the stored table, and keeps. #}

{# `days` with the days before them, back to the first that their levels need. #}
{% macro with_windows(settings, days) %}
    {{ return(spillover.widened(days, spillover.level_window(settings)[0], 0) if settings.viewer_level_days else []) }}
{% endmacro %}


{# The days whose rows a run credits: its own `days`, and all needed ones for estimates from single impressions. #}
{% macro credited_days(settings, days) %}
    {% set needed = spillover.scope(settings).needed_days if settings.needs_impressions else [] %}
    {{ return(spillover.day_spans(days + needed)) }}
{% endmacro %}


{#
    The viewers' days as this run finds them, as spans. They have a lookback of their own, because the days before an
    experiment are totalled while they still arrive.
    known       the days that either ledger lists
    agreeing    those whose stored totals agree with their ledger
    settled     those of them that have every metric, and need not be read again
#}
{% macro found_totals(settings, run) %}
    {% set known, agreeing, whole, solid = [], [], [], [] %}
    {% do spillover.expect_stamp(settings, 'int_spillover__found_viewer_days') %}
    {% set table = ref('int_spillover__found_viewer_days') %}
    {% set query = 'select log_day, agrees, is_whole, is_solid from ' ~ table.render() %}
    {% for row in (run_query(query ~ ' order by log_day').rows if run.goes_on else []) %}
        {% set day = spillover.as_day(row[0]) %}
        {% do known.append([day, day]) %}
        {% do agreeing.append([day, day]) if row[1] %}
        {% do whole.append([day, day]) if row[2] and run.resumes %}
        {% do solid.append(day) if row[3] %}
    {% endfor %}
    {% set unsettled = [spillover.lookback_days(settings, solid)[0], spillover.all_days()[1]] %}
    {{ return({
        'known': spillover.day_spans(known), 'agreeing': spillover.day_spans(agreeing),
        'settled': spillover.day_spans(whole, without=[unsettled]),
    }) }}
{% endmacro %}


{# For a run that computes `days`: the spans that it totals from the log, and those that it takes as they are stored. #}
{% macro plan_totals(settings, run, days) %}
    {% set found, lost = spillover.found_totals(settings, run), [] %}
    {% do spillover.expect_stamp(settings, 'int_spillover__lost_viewer_days') %}
    {% set query = 'select log_day from ' ~ ref('int_spillover__lost_viewer_days').render() %}
    {% for row in (run_query(query).rows if run.goes_on else []) %}
        {% do lost.append([spillover.as_day(row[0])] * 2) %}
    {% endfor %}
    {% set wanted = spillover.with_windows(settings, spillover.credited_days(settings, days)) %}
    {% set new = spillover.day_spans(days + spillover.day_spans(wanted, without=found.settled + lost)) %}
    {{ return({
        'new_totals': new,
        'stored_totals': spillover.day_spans(spillover.shared_days(wanted, found.agreeing), without=new),
    }) }}
{% endmacro %}


{# A query of the stored totals that the plan uses. A run that has ended since the plan may have deleted some. #}
{% macro stored_totals(settings, plan) %}
    {%- set found = ref('int_spillover__found_viewer_days').render() %}
    {%- set is_used = spillover.in_spans('log_day', plan.stored_totals) %}
    {%- set columns = {'log_day': 'date', 'viewer_id': dbt.type_string(), 'impressions': 'bigint'} %}
    {%- for metric in settings.metrics %}
        {%- do columns.update({spillover.stored_name('total', metric): 'bigint'}) %}
    {%- endfor %}
    {%- set table = spillover.stored_relation('int_spillover__viewer_days') if plan.stored_totals else none %}
    {%- set query = 'select * from (' ~ spillover.select_stored(table, columns) ~ ') as stored_days where ' ~ is_used %}
    {%- set check %}
        select 1 as one
        from (select count(*) as viewers from ({{ query }}) as used) as in_table
        cross join (select sum(viewers) as viewers from {{ found }} where {{ is_used }}) as in_plan
        where in_table.viewers <> in_plan.viewers
    {%- endset %}
    {%- do spillover.refuse_stale(ref('int_spillover__run_plan')) if plan.stored_totals and run_query(check).rows %}
    {{- query }}
{%- endmacro %}


{# The days whose totals the next run will need, going by the ledger of the sums as this run has left it. #}
{% macro totals_to_keep(settings, plan) %}
    {% set query %}
        with days as (
            select log_day, day_number, log_rows, true as is_plausible
            from {{ ref('int_spillover__log_days').render() }}
            where log_day is not null and {{ spillover.is_plausible_time('first_at') }}
        )

        select log_day from ({{ spillover.with_solid_days('days') }}) as judged where is_solid order by log_day
    {% endset %}
    {% set solid = [] %}
    {% for row in (run_query(query).rows if spillover.is_building() and plan.is_incremental else []) %}
        {% do solid.append(spillover.as_day(row[0])) %}
    {% endfor %}
    {% set unsettled = [spillover.lookback_days(settings, solid)[0], spillover.all_days()[1]] %}
    {% set days = spillover.with_lookback(
        settings, spillover.shared_days(spillover.scope(settings).needed_days, [unsettled])
    ) %}
    {% set kept = spillover.with_windows(settings, spillover.credited_days(settings, days)) %}
    {{ return(kept if plan.is_incremental else []) }}
{% endmacro %}
