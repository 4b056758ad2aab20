{%- set settings = spillover.settings() %}
{{ config(enabled=settings.archive) }}

-- The reopened experiments that now have less data than their closed result had. Only the days that the new definition
-- still asks for are compared, so a shorter one may replace the result.
with reopened as (
    select
        definitions.experiment_number,
        definitions.closing_id,
        definitions.closed_first_day,
        definitions.closed_last_day,
        definitions.closed_sessions,
        definitions.had_activity,
        experiments.first_needed_day,
        experiments.final_day,
        experiments.baseline_fit,
        experiments.has_activity
    from {{ ref('stg_spillover__definitions').render() }} as definitions
    inner join {{ ref('stg_spillover__experiments').render() }} as experiments
        on definitions.experiment_number = experiments.experiment_number
    where definitions.is_reopened
),

days as (
    select * from {{ ref('int_spillover__used_days') }}
),

inputs as ({{ spillover.kept_inputs() }}
),

{%- for name, source in {
    'log_then': 'inputs where closing_id in (select reopened.closing_id from reopened)', 'log_now': 'days',
}.items() %}

{{ name }} as (
    select
        day as log_day,
        max(log_rows) as log_rows,
        min(first_at) as first_at
    from {{ source }}
    group by day
),
{%- endfor %}

expiry as ({{ spillover.with_expiry('log_then', 'log_now') }}
),

-- A day that has not expired may lose a hundredth of its rows, as when a few viewers have their data erased.
counted as (
    select
        reopened.experiment_number,
        inputs.day,
        inputs.is_history,
        expiry.is_expired or 100 * coalesce(days.log_rows, 0) < 99 * inputs.log_rows as lacks_log,
        reopened.has_activity and 100 * days.activity_rows < 99 * inputs.activity_rows as lacks_activity
    from reopened
    inner join inputs on reopened.closing_id = inputs.closing_id
    inner join expiry on inputs.day = expiry.log_day
    left join days on reopened.experiment_number = days.experiment_number and inputs.day = days.day
    where
        (
            ({{ spillover.within_days('inputs.day', 'reopened.first_needed_day', 'reopened.final_day') }})
            or {{ spillover.is_day_for_levels(settings, 'inputs.day', 'reopened') }}
        )
        and not coalesce(days.is_skipped, false)
),

uncounted as (
    select reopened.*
    from reopened
    left join inputs on reopened.closing_id = inputs.closing_id
    where inputs.closing_id is null
),

timed as (
    select
        days.*,
        uncounted.had_activity,
        days.first_at - {{ spillover.as_bigint(spillover.day_number('days.day')) }} * 86400000000 as begins,
        row_number() over (partition by days.experiment_number order by days.day) as place
    from days
    inner join uncounted on days.experiment_number = uncounted.experiment_number
    where
        {{ spillover.within_days('days.day', 'uncounted.closed_first_day', 'uncounted.closed_last_day') }}
        and not days.is_skipped
),

-- Formats 1 and 2 kept no counts. So every day must have rows, and the first one, which expires first, must not begin
-- over an hour later in the day than all the others do.
judged as (
    select * from counted
    union all
    select
        experiment_number,
        day,
        is_history,
        log_rows = 0 or (
            place = 1
            and begins - {{ spillover.grace_seconds() * 1000000 }}
            > max(case when place > 1 then begins end) over (partition by experiment_number)
        ) as lacks_log,
        had_activity and activity_rows = 0 as lacks_activity
    from timed
),

sessions as (
    select
        experiment_number,
        max(sessions) as sessions
    from {{ ref('int_spillover__readouts') }}
    where is_reopened
    group by experiment_number
),

losses as ({{ spillover.literal_rows({'loss': 'text', 'is_of_log': 'boolean', 'is_history': 'boolean'}, [
    ['log has lost rows', true, false], ['log has lost history', true, true], ['activity has lost rows', false, false],
]) }}
),

causes as (
    select
        judged.experiment_number,
        {{ spillover.joined_text(
            'The ', ['losses.loss'], ' on ', ['count(*)'], ' day(s) that the closed result used: ',
            [spillover.day_list('judged.day')], '.'
        ) }} as cause
    from judged
    cross join losses
    where
        (losses.is_of_log and judged.lacks_log and judged.is_history = losses.is_history)
        or (not losses.is_of_log and judged.lacks_activity)
    group by judged.experiment_number, losses.loss
    union all
    select
        uncounted.experiment_number,
        {{ spillover.joined_text(
            'The log now gives ', [spillover.as_bigint('coalesce(sessions.sessions, 0)')], ' sessions, where the '
            ~ 'closed result had ', [spillover.as_bigint('uncounted.closed_sessions')], '.'
        ) }} as cause
    from uncounted
    inner join sessions on uncounted.experiment_number = sessions.experiment_number
    where 100 * coalesce(sessions.sessions, 0) < 99 * uncounted.closed_sessions
    union all
    select
        experiment_number,
        'Under baseline_fit: before it used all earlier days, and the archive does not say which those were.' as cause
    from uncounted
    where baseline_fit = 'before' and closed_first_day is null
)

select
    experiment_number,
    replace({{ spillover.sorted_text_list('cause') }}, ' | ', ' ') as causes
from causes
group by experiment_number
