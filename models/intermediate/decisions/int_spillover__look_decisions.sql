{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}

-- A gain is a lift in the better direction. One goal is enough, so the goals' p-values are adjusted for their number.
with gains as (
    select
        {%- for column in [
            'experiment_number', 'slice_number', 'is_latest', 'last_day', 'sessions', 'metric', 'arm', 'margin',
            'verdict', 'finding', 'reason', 'root_message', 'cure_setting', 'cure_value', 'cure', 'warnings',
            'look_alpha', 'interval_shows_change', 'is_beyond_all_draws', 'rests_on_few_creators',
        ] %}
        {{ column }},
        {%- endfor %}
        (better = 'higher') = (estimate > 0) as is_gain,
        case when better = 'higher' then 1 else -1 end * sign(control_mean) * launch_lift as gain,
        (launch_lift_upper - launch_lift_lower) / 2 as gain_margin,
        case when margin is null then p_value end as goal_p_value
    from {{ ref('int_spillover__looks') }}
    where better is not null
),

adjusted as ({{ spillover.with_holm('gains', 'goal_p_value', 'experiment_number, slice_number') }}),

standings as (
    select
        *,
        case
            when verdict = 'do not trust' then 'untrusted'
            when margin is null and coalesce(holm_p_value, 1) > look_alpha then 'open'
            when margin is null and rests_on_few_creators then 'few_creators'
            when margin is null and not interval_shows_change then 'open'
            when margin is null and is_gain then 'better'
            when margin is null then 'worse'
            when gain + gain_margin < -margin then 'breached'
            when gain - gain_margin < -margin or gain_margin is null then 'unproven'
            else 'safe'
        end as standing,
        margin is null and is_beyond_all_draws and holm_p_value > look_alpha as has_few_draws,
        ceil(count(goal_p_value) over (partition by experiment_number, slice_number) / look_alpha - 1e-6)
            as enough_draws,
        verdict = 'do not trust' and row_number() over (
            partition by experiment_number, slice_number, arm, verdict
            order by case when finding = 'failed_check' then 0 else 1 end, metric
        ) = 1 as is_root
    from adjusted
),

by_arm as (
    select
        {%- for standing in ['untrusted', 'few_creators', 'worse', 'breached', 'unproven', 'better', 'open', 'safe'] %}
        {{ spillover.metrics_where("standing = '" ~ standing ~ "'") }} as {{ standing }}_metrics,
        {%- endfor %}
        {{ spillover.metrics_where("finding = 'never_occurred'") }} as absent_metrics,
        {{ spillover.metrics_where('has_few_draws') }} as few_draws_metrics,
        {{ spillover.metrics_where('warnings is not null') }} as warned_metrics,
        {%- for column in ['cure_setting', 'cure_value', 'cure'] %}
        max(case when is_root then {{ column }} end) as root_{{ column }},
        {%- endfor %}
        max(case when is_root then coalesce(root_message, reason) end) as root_cause,
        {{ spillover.as_text(spillover.as_bigint('max(enough_draws)')) }} as enough_draws,
        max(sessions) as sessions,
        max(last_day) as look_day,
        experiment_number,
        slice_number,
        is_latest,
        arm
    from standings
    group by experiment_number, slice_number, is_latest, arm
),

judged as (
    select
        by_arm.*,
        experiments.start_day,
        experiments.planned_end_day,
        case
            when experiments.is_scheduled then 'scheduled'
            when untrusted_metrics is not null or few_creators_metrics is not null then 'do not trust'
            when experiments.days_left > 0 and not experiments.is_sequential then 'too soon'
            when experiments.days_left > 0 and by_arm.sessions = 0 then 'no day yet'
            when worse_metrics is not null or breached_metrics is not null then 'do not launch'
            when unproven_metrics is null and (better_metrics is not null or open_metrics is null) then 'launch'
            when experiments.days_left > 0 or not by_arm.is_latest then 'keep running'
            else 'no evidence'
        end as situation
    from by_arm
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on by_arm.experiment_number = experiments.experiment_number
),

-- Past its planned end, an experiment is too soon to decide only because days have not arrived.
cured as (
    select
        judged.*,
        {%- for column, exact_test, more_draws in [
            ['cure_setting', "'spillover_exact_test'", "'spillover_redraws'"],
            ['cure_value', "'true'", 'enough_draws'],
            ['cure', "'Set spillover_exact_test: true'", "'Raise spillover_redraws to ' || enough_draws"],
        ] %}
        case
            when situation = 'too soon' then late.{{ column }}
            when untrusted_metrics is not null then root_{{ column }}
            when few_creators_metrics is not null then {{ exact_test }}
            when situation <> 'do not launch' and few_draws_metrics is not null then {{ more_draws }}
        end as {{ column }},
        {%- endfor %}
        late.message as late_message
    from judged
    left join {{ ref('int_spillover__checks').render() }} as late
        on
            judged.experiment_number = late.experiment_number
            and late.check_name = 'missing_days'
            and judged.planned_end_day < {{ spillover.date_literal(settings.today) }}
)

select
    experiment_number,
    slice_number,
    arm,
    look_day,
    is_latest,
    cure_setting,
    cure_value,
    cure,
    case when situation in ('scheduled', 'too soon', 'no day yet') then 'keep running' else situation end as decision,
    trim(case situation
        when 'scheduled' then 'The experiment starts on ' || {{ spillover.as_text('start_day') }} || '.'
        when 'do not trust'
            then coalesce(
                root_cause || ' The result for ' || untrusted_metrics || ' cannot be trusted.',
                'A few creators carry the result for ' || few_creators_metrics || '. ' || cure || '.'
            )
        when 'too soon'
            then coalesce(
                late_message,
                'The experiment runs until ' || {{ spillover.as_text('planned_end_day') }}
                || ', and only a sequential one can be decided sooner.'
            )
        when 'no day yet' then 'No whole day of the experiment is in the log yet.'
        when 'do not launch'
            then
                coalesce('Significantly worse: ' || worse_metrics || '. ', '')
                || coalesce('Harmed beyond the margin: ' || breached_metrics || '. ', '')
        else
            coalesce(
                'Significantly better: ' || better_metrics || '. ', 'No clear change: ' || open_metrics || '. ', ''
            )
            || coalesce('Too few draws to tell: ' || few_draws_metrics || '. ' || cure || '. ', '')
            || coalesce(
                'A harm beyond the margin is not ruled out: ' || unproven_metrics || '. ',
                'Within the margin: ' || safe_metrics || '. ', ''
            )
            || coalesce('It never occurred, which proves nothing: ' || absent_metrics || '. ', '')
    end || case
        when situation in ('scheduled', 'do not trust', 'too soon', 'no day yet') then ''
        else coalesce('Read the warnings in the summary for ' || warned_metrics || '.', '')
    end) as reason
from cured
