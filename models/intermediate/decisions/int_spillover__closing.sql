{%- set settings = spillover.settings() %}
{{ config(enabled=settings.archive) }}
{%- set scope = spillover.scope(settings) %}
{%- set today = scope.experiments[0].read_on if scope.experiments else settings.today %}
{%- set by_clock = run_started_at.astimezone(modules.pytz.timezone(settings.timezone)).strftime('%Y-%m-%d') %}
{%- set closed_on = [today, by_clock] | min %}
{%- set lookback_start, days, level_days = spillover.add_days(closed_on, -settings.lookback_days), [], [] %}
{%- for design in scope.experiments
    if not design.is_dry_run and (design.final_day or lookback_start) < lookback_start %}
{%- do days.append([design.first_needed_day or spillover.all_days()[0], design.final_day]) %}
{%- do level_days.extend(spillover.with_windows(settings, [[spillover.add_days(design.first_needed_day, -1)] * 2]))
    if design.first_needed_day %}
{%- endfor %}
{%- set changed_days = spillover.changed_days(settings, spillover.day_spans(days)) %}
{%- set changed_level_days = spillover.changed_level_days(settings, spillover.day_spans(level_days))
    if settings.viewer_level_days %}
{%- set left_out = spillover.unselected_ancestors() %}
{%- set terms = [] %}
{%- for name, value in spillover.settings_in_use(settings).items()
    if name not in ['spillover_experiments', 'spillover_planning'] %}
{%- do terms.append(tojson(name) ~ ': ' ~ value) %}
{%- endfor %}

-- An experiment closes only on whole data. The log is counted again for those that are old enough, and for no others.
with changed_days as (
    {%- if days %}{{ changed_days }}
    {%- else %}
    select {{ spillover.date_literal(none) }} as log_day
    {%- endif %}
),

{%- if settings.viewer_level_days %}

changed_level_days as (
    {%- if level_days %}{{ changed_level_days }}
    {%- else %}
    select {{ spillover.date_literal(none) }} as log_day
    {%- endif %}
),
{%- endif %}

miscounted as (
    select
        experiments.experiment_number,
        changed_days.log_day
    from {{ ref('stg_spillover__experiments').render() }} as experiments
    cross join changed_days
    left join {{ ref('int_spillover__calendar').render() }} as calendar
        on experiments.experiment_number = calendar.experiment_number and changed_days.log_day = calendar.day
    where
        changed_days.log_day is not null and not coalesce(calendar.is_skipped, false)
        and {{ spillover.within_days('changed_days.log_day', 'experiments.first_needed_day', 'experiments.final_day') }}
    {%- if settings.viewer_level_days %}
    union all
    select
        experiments.experiment_number,
        earlier.log_day
    from {{ ref('stg_spillover__experiments').render() }} as experiments
    cross join changed_level_days as earlier
    where {{ spillover.is_day_for_levels(settings, 'earlier.log_day', 'experiments') }}
    {%- endif %}
),

recounted as (
    select
        experiment_number,
        count(*) as changed_day_count,
        min(log_day) as first_changed_day
    from miscounted
    group by experiment_number
),

lost as (
    select
        experiment_number,
        {{ spillover.day_list('day') }} as lost_days
    from {{ ref('int_spillover__calendar') }}
    where log_status = 'lost' or activity_status = 'lost'
    group by experiment_number
),

strays as (
    select min(experiment) as stray_name
    from {{ ref('stg_spillover__definitions').render() }}
    where is_stray
),

facts as (
    select
        readouts.*,
        {%- for column, source in spillover.plan_columns().items() %}
        {{ source }}.{{ column }},
        {%- endfor %}
        experiments.final_day,
        definitions.must_close,
        definitions.redefinition,
        shortfalls.causes as shortfall,
        listed.listed_creators,
        recounted.changed_day_count,
        recounted.first_changed_day,
        lost.lost_days,
        strays.stray_name,
        {{ spillover.count_where('not coalesce(readouts.last_day >= experiments.final_day, false)') }}
            over (partition by readouts.experiment_number)
        = 0 as has_last_day
    from {{ ref('int_spillover__readouts').render() }} as readouts
    inner join {{ ref('stg_spillover__experiments').render() }} as experiments
        on readouts.experiment_number = experiments.experiment_number
    inner join {{ ref('stg_spillover__definitions').render() }} as definitions
        on readouts.experiment_number = definitions.experiment_number
    cross join strays
    left join {{ ref('int_spillover__shortfalls').render() }} as shortfalls
        on readouts.experiment_number = shortfalls.experiment_number
    left join {{ ref('int_spillover__listed_creators').render() }} as listed
        on readouts.experiment_number = listed.experiment_number
    left join lost on readouts.experiment_number = lost.experiment_number
    left join recounted on readouts.experiment_number = recounted.experiment_number
),

-- What keeps an experiment from closing. One that has only to wait, for its end or for the lookback, has no obstacle,
-- unless spillover_close names it.
judged as (
    select
        *,
        case
            when final_day is null
                then case when status = 'over' or must_close then 'It has no end. Set `end` to its last day.' end
            when final_day >= {{ spillover.date_literal(today) }}
                then case when must_close then {{ spillover.joined_text(
                    'It runs until ', ['final_day'], '. Set `end` to the last day on which it really ran, or '
                    ~ '`stopped_on` if it is sequential.'
                ) }} end
            when days_left > 0 or not has_last_day
                then {{ spillover.joined_text(
                    'Its days up to ', ['final_day'], ' have not all arrived. Load the rest, or set `end` to the '
                    ~ 'last whole day.'
                ) }}
            when not (is_trusted or must_close)
                then {{ spillover.joined_text(
                    'A result cannot be trusted. Its reason in spillover__summary names the cure. If there is none, '
                    ~ 'close it as it stands: run once with spillover_close: [', ['experiment'], '].'
                ) }}
            when is_trusted and lost_days is not null
                then {{ spillover.joined_text(
                    'The log or the activity lacks some of its days: ', ['lost_days'],
                    '. Restore them, or list them in skip_days.'
                ) }}
            when stray_name is not null
                then {{ spillover.joined_text(
                    'The rows of `', ['stray_name'], '` in the definitions belong to no experiment, and may have been '
                    ~ 'meant for this one. Correct their name, or remove them.'
                ) }}
            when final_day >= {{ spillover.date_literal(spillover.add_days(today, -settings.lookback_days)) }}
                then case when must_close then {{ spillover.joined_text(
                    'Late rows may still arrive. Run with spillover_close again on ',
                    [spillover.numbered_day(spillover.day_number('final_day') ~ ' + ' ~ (settings.lookback_days + 1))],
                    ' or later.'
                ) }} end
            when final_day >= {{ spillover.date_literal(lookback_start) }}
                then 'spillover_today is ahead of the clock, by which its last day is still within the lookback.'
            {%- if spillover.is_partial_run() %}
            else 'This run used --empty or --sample, and so read only part of the log.'
            {%- elif left_out %}
            else {{ spillover.text_literal(
                'This run left out ' ~ left_out[0] ~ ', so the result may be that of an earlier run. '
                ~ 'Run the whole package: dbt run --select package:spillover'
            ) }}
            {%- else %}
            when changed_day_count > 0
                then {{ spillover.joined_text(
                    'The log has gained or lost rows on ', ['changed_day_count'], ' of its days since they were '
                    ~ 'computed, first on ', ['first_changed_day'],
                    '. Run with --full-refresh.' if settings.incremental else '. Run the whole package again.'
                ) }}
            {%- endif %}
        end as obstacle
    from facts
),

ruled as (
    select
        *,
        coalesce(
            obstacle is null and shortfall is null and final_day < {{ spillover.date_literal(lookback_start) }}, false
        ) as is_final
    from judged
)

select
    *,
    case
        when shortfall is not null
            then
                'Its reopened result has less data, so the closed one stands. ' || shortfall
                || ' Restore the data, or define it without those days.'
        when is_reopened and not is_trusted and not is_final
            then
                'Its reopened result cannot be trusted, so the closed one stands.'
                || case when must_close then ' ' || obstacle else '' end
    end as rejection,
    case when is_final then {{ spillover.as_text(spillover.text_literal('{' ~ terms | join(', ') ~ '}')) }} end
        as terms,
    {{ spillover.as_text(spillover.text_literal(spillover.package_version())) }} as package_version,
    '{{ invocation_id }}-' || {{ spillover.as_text('experiment_number') }} as attempt_id,
    {{ spillover.date_literal(closed_on) }} as closed_on,
    {{ spillover.archive_format() }} as format_version
from ruled
