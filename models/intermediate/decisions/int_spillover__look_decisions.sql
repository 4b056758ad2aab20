{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}

with by_arm as (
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
        {{ spillover.comma_list("metric || ' ' || margin_percent || '%'") }} as margins,
        {{ spillover.metrics_where('margin is not null and launch_factor > 1.5') }} as scaled_metrics,
        {{ spillover.metrics_where("per = 'creator'") }} as creator_metrics,
        {{ spillover.count_where("per <> 'creator'") }} > 0 as has_viewer_metrics,
        max(launch_factor) as launch_factor,
        max(sessions) as sessions,
        max(last_day) as look_day,
        experiment_number,
        slice_number,
        is_latest,
        arm
    from {{ ref('int_spillover__standings') }}
    group by experiment_number, slice_number, is_latest, arm
),

judged as (
    select
        by_arm.*,
        experiments.start_day,
        experiments.planned_end_day,
        experiments.final_day,
        experiments.read_on,
        experiments.launch_to,
        experiments.only_sessions,
        experiments.min_days,
        experiments.is_sequential,
        slices.counted_days,
        experiments.days_left > 0 or not by_arm.is_latest as goes_on,
        case
            when experiments.is_scheduled then 'scheduled'
            when untrusted_metrics is not null or few_creators_metrics is not null then 'do not trust'
            when experiments.days_left > 0 and not experiments.is_sequential then 'too soon'
            when experiments.days_left > 0 and by_arm.sessions = 0 then 'no day yet'
            when worse_metrics is not null or breached_metrics is not null then 'do not launch'
            when unproven_metrics is not null or (better_metrics is null and open_metrics is not null) then 'undecided'
            when slices.counted_days < experiments.min_days then 'too few days'
            else 'launch'
        end as situation
    from by_arm
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on by_arm.experiment_number = experiments.experiment_number
    inner join {{ ref('int_spillover__slices').render() }} as slices on by_arm.slice_number = slices.slice_number
),

failed_checks as (
    select
        *,
        check_name in ('missing_days', 'missing_activity') as is_about_days,
        row_number() over (
            partition by experiment_number, check_name in ('missing_days', 'missing_activity') order by place, metric
        ) = 1 as is_first
    from {{ ref('int_spillover__checks') }}
    where failed
),

spoiled_viewers as (
    select
        experiment_number,
        {{ spillover.comma_list('check_name') }} as check_names
    from failed_checks
    where severity = 'error' and metric is null and not is_of_design
    group by experiment_number
),

-- If an experiment is past its last day and it is still too soon to decide, some days have not arrived. The reason and
-- the cure are then those of that check.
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
        late.message as late_message,
        spoiled_viewers.check_names as viewer_errors
    from judged
    left join spoiled_viewers on judged.experiment_number = spoiled_viewers.experiment_number
    left join failed_checks as late
        on
            judged.experiment_number = late.experiment_number
            and late.is_about_days and late.is_first
            and judged.final_day < judged.read_on
),

-- What a reader must know to tell whether the decision answers their question.
explained as (
    select
        *,
        case
            when situation = 'too few days'
                then {{ spillover.joined_text(
                    'A launch needs ', ['min_days'], ' days (min_days), and this look has ', ['counted_days'], '. '
                ) }}
            when situation = 'launch' and counted_days < 7
                then {{ spillover.joined_text(
                    'This rests on only ', ['counted_days'], ' day(s), so the effect may be a novelty that fades',
                    ["case when is_sequential then '; min_days makes a launch wait. ' else '. ' end"]
                ) }}
            else ''
        end
        || coalesce('Margins: ' || margins || '. ', '')
        || coalesce(case when launch_to = 'everyone' then {{ spillover.joined_text(
            'The lift of ', ['scaled_metrics'], ' was multiplied by ',
            [spillover.number_text('launch_factor', digits=2)],
            ' to stand for a launch to everyone. If only the enrolled creators can get it, set launch_to: enrolled. '
        ) }} end, '')
        || case
            when has_viewer_metrics
                then
                    'Effects are per {{ settings.per | replace('_', ' ') }}, '
                    || coalesce('over the sessions with ' || only_sessions, 'over all sessions')
                    || coalesce(', but per creator for ' || creator_metrics, '') || '. '
            when situation = 'launch' and viewer_errors is not null
                then
                    'Effects are per creator. This rests on the creator metrics alone: what the treatment does for '
                    || 'viewers could not be judged (' || viewer_errors || '). '
            else 'Effects are per creator. '
        end as assumptions
    from cured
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
    case
        when situation in ('launch', 'do not launch', 'do not trust') then situation
        when situation in ('undecided', 'too few days') and not goes_on then 'no evidence'
        else 'keep running'
    end as decision,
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
        else assumptions || coalesce('Read the warnings in the summary for ' || warned_metrics || '.', '')
    end) as reason
from explained
