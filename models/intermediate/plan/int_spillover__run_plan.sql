{%- set settings = spillover.settings() %}
{%- set run, lost_days = spillover.due_days(settings), ref('int_spillover__lost_days') %}
{%- set query = 'select log_day, is_expired, is_kept, needs_consent from ' ~ lost_days.render() ~ ' order by log_day' %}
{%- set lost = run_query(query).rows | list if run.goes_on else [] %}
{%- do spillover.expect_stamp(settings, 'stg_spillover__impressions') %}

{%- set or_window = ', or of the ' ~ spillover.level_window(settings)[0] ~ ' days before that viewer levels need'
    if settings.viewer_level_days else '' %}
{%- set expired = lost | selectattr(1) | map(attribute=0) | list %}
{%- do spillover.stop_run(
    'the log no longer holds all of ' ~ expired | length ~ ' stored day(s) from ' ~ spillover.as_day(expired[0])
    ~ ' to ' ~ spillover.as_day(expired[-1]) ~ ', whose sums this run would replace' ~ or_window ~ '. '
    ~ ('Set `spillover_expired_days` to keep to go on after those days' if run.is_same
        else 'They were stored with other settings: restore those, or build into another schema')
    ~ '; or set `spillover_expired_days` to discard to compute them from what the log holds now'
) if lost | selectattr(3) | list and settings.expired_days in (['stop'] if run.is_same else ['stop', 'keep']) %}

{%- set kept, experiments = [], spillover.scope(settings).experiments %}
{%- for row in lost if row[2] %}
{%- set day = spillover.as_day(row[0]) %}
{%- do kept.append([day, day]) %}
{%- for design in experiments
    if row[1] and (design.start_day or day) <= day and day <= (design.last_needed_day or day) %}
{%- do spillover.stop_run(
    'the log no longer holds all of ' ~ day ~ ', a day of ' ~ design.experiment ~ or_window
    ~ '. Only the linear estimators of randomized creators work from stored sums: remove the others, or give the '
    ~ 'experiment a later start'
) if not design.is_dry_run and (settings.stepwise_estimators or design.unit == 'impression') %}
{%- endfor %}
{%- endfor %}
{%- set kept = spillover.shared_days(run.due, kept) %}
{%- for first, last in kept %}
{%- do log('spillover: the log cannot give ' ~ first ~ ' to ' ~ last ~ ' again, so their sums stay.', info=true) %}
{%- endfor %}
{%- do log('spillover: the stored sums have other settings, so they are computed again.', info=true)
    if run.goes_on and not run.is_same %}

{%- set days, open, rows = spillover.day_spans(run.due, without=kept), spillover.all_days(), [] %}
{%- for first, last in days or [open] %}
{%- do rows.append([none if first in open else first, none if last in open else last, days]) %}
{%- endfor %}
{%- set is_incremental = run.is_daily or kept %}

-- The days that this run computes. The models after this one read it, so that they can never disagree.
with spans as ({{ spillover.literal_rows({'first_day': 'date', 'last_day': 'date', 'has_days': 'boolean'}, rows) }}
)

select
    first_day,
    last_day,
    has_days,
    {{ 'true' if run.goes_on and run.is_same and is_incremental else 'false' }} as keeps_stored,
    {{ 'true' if is_incremental else 'false' }} as is_incremental,
    {{ spillover.text_literal(tojson(spillover.day_spans(run.settled + run.due) if is_incremental else [])) }}
        as computed_days,
    {%- for name, spans in (spillover.plan_totals(settings, run, days) if settings.viewer_level_days else {}).items() %}
    {{ spillover.text_literal(tojson(spans)) }} as {{ name }},
    {%- endfor %}
    {{ spillover.text_literal(spillover.fingerprint(settings)) }} as fingerprint,
    {{ spillover.text_literal(invocation_id) }} as run_id
from spans
