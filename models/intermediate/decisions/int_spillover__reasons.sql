{%- set settings = spillover.settings() %}
{%- set cures = {
    'cure_setting': ["'spillover_exact_test'", "'spillover_redraws'"],
    'cure_value': ["'true'", 'draws_needed'],
    'cure': ["'Set spillover_exact_test: true'", "'Raise spillover_redraws to ' || draws_needed"],
} %}

-- The words for each verdict and decision. The earlier models have settled what they are, and give codes and figures.
with looks as (
    select
        *,
        {{ spillover.as_text(spillover.as_bigint('enough_draws')) }} as draws_needed,
        {{ spillover.result_warnings(settings, 'lift_gap') }} as warnings
    from {{ ref('int_spillover__looks') }}
),

cured_verdicts as (
    select
        {%- for column, (exact_test, more_draws) in cures.items() %}
        case finding
            when 'failed_check' then root_{{ column }}
            when 'few_creators' then {{ exact_test }}
            when 'few_draws' then {{ more_draws }}
        end as {{ column }},
        {%- endfor %}
        *
    from looks
),

verdicts as (
    select
        *,
        case finding
            when 'scheduled' then 'The experiment starts on ' || {{ spillover.as_text('start_day') }} || '.'
            when 'failed_check' then root_note || coalesce(' | ' || other_errors, '')
            when 'no_day_yet'
                then
                    'No whole day of the experiment is in the '
                    || case when per = 'creator' then 'table of activity' else 'log' end || ' yet.'
            when 'never_occurred' then 'The metric never occurred, so nothing shows how the treatment changes it.'
            when 'empty_denominator'
                then 'The denominator is 0 in the arm or in control, so there is nothing to compare.'
            when 'no_test' then 'The effect cannot be tested on this data; see the warnings.'
            when 'not_significant'
                then
                    'Chance could explain the effect, given the number of metrics and arms compared'
                    || case when is_early_look then ' and the strict level of an early look.' else '.' end
            when 'few_draws'
                then
                    'The exact test has too few draws to confirm this effect, given the number of comparisons'
                    || case when is_sequential then ' and the level of this look. ' else '. ' end || cure || '.'
            when 'few_creators' then 'A few creators carry the result, so the normal test may not hold. ' || cure || '.'
            when 'wide_interval'
                then 'Chance could explain the effect: its p-value is small, but its interval includes 0.'
            when 'within_allowance'
                then 'The shift in exposures could explain the effect: with the allowance, its interval includes 0.'
            else 'Chance is unlikely to explain the effect, even given the number of metrics and arms compared.'
        end as reason
    from cured_verdicts
),

-- The goals and guardrails at the look that decided. The root is the untrusted one whose reason the decision repeats.
judged as (
    select
        verdicts.*,
        standings.standing,
        standings.has_few_draws,
        standings.enough_draws as goal_draws,
        verdicts.verdict = 'do not trust' and row_number() over (
            partition by verdicts.comparison_number, verdicts.verdict
            order by case when verdicts.finding = 'failed_check' then 0 else 1 end, verdicts.metric
        ) = 1 as is_root
    from verdicts
    inner join {{ ref('int_spillover__standings').render() }} as standings
        on {{ spillover.same_result('verdicts', 'standings', ['slice_number']) }}
    inner join {{ ref('int_spillover__arm_decisions').render() }} as decisions
        on verdicts.comparison_number = decisions.comparison_number and verdicts.slice_number = decisions.slice_number
),

lists as (
    select
        {%- for standing in ['untrusted', 'few_creators', 'worse', 'breached', 'unproven', 'better', 'open', 'safe'] %}
        {{ spillover.metrics_where("standing = '" ~ standing ~ "'") }} as {{ standing }}_metrics,
        {%- endfor %}
        {{ spillover.metrics_where("finding = 'never_occurred'") }} as absent_metrics,
        {{ spillover.metrics_where('has_few_draws') }} as few_draws_metrics,
        {{ spillover.metrics_where('warnings is not null') }} as warned_metrics,
        {%- for column in cures %}
        max(case when is_root then {{ column }} end) as root_{{ column }},
        {%- endfor %}
        max(case when is_root then coalesce(root_message, reason) end) as root_cause,
        {{ spillover.as_text(spillover.as_bigint('max(goal_draws)')) }} as draws_needed,
        {{ spillover.comma_list("metric || ' ' || margin_percent || '%'") }} as margins,
        {{ spillover.metrics_where('margin is not null and launch_factor > 1.5') }} as scaled_metrics,
        {{ spillover.metrics_where("per = 'creator'") }} as creator_metrics,
        {{ spillover.metrics_where('would_rest_on_few_creators and not rests_on_few_creators') }}
            as let_through_metrics,
        {{ spillover.count_where("per <> 'creator'") }} > 0 as has_viewer_metrics,
        max(launch_factor) as launch_factor,
        max(exposure_shift) as exposure_shift,
        max(allowance) as allowance,
        comparison_number
    from judged
    group by comparison_number
),

checks as (
    select
        *,
        failed and check_name in ('missing_days', 'missing_activity') as is_about_days,
        row_number() over (
            partition by experiment_number, failed, check_name in ('missing_days', 'missing_activity')
            order by place, metric
        ) = 1 as is_first
    from {{ ref('int_spillover__checks') }}
    where failed or (passed_by_moved_limit and estimator is null)
),

check_lists as (
    select
        experiment_number,
        {{ spillover.comma_list('case when spoils_viewers > 0 then check_name end') }} as viewer_errors,
        {{ spillover.comma_list('case when moved_limits > 0 then check_name end') }} as moved_checks
    from (
        select
            experiment_number,
            check_name,
            {{ spillover.count_where("failed and severity = 'error' and metric is null and not is_of_design") }}
                as spoils_viewers,
            {{ spillover.count_where('not failed') }} as moved_limits
        from checks
        group by experiment_number, check_name
    ) as by_check
    group by experiment_number
),

-- If an experiment is past its last day and it is still too soon to decide, some days have not arrived. The reason and
-- the cure are then those of that check.
cured_decisions as (
    select
        lists.*,
        {%- for column in ['situation', 'counted_days', 'look_day', 'is_latest'] %}
        decisions.{{ column }},
        {%- endfor %}
        {%- for column in [
            'start_day', 'planned_end_day', 'launch_to', 'only_sessions', 'min_days', 'is_sequential',
            'shift_allowance', 'dropped_guardrails',
        ] %}
        experiments.{{ column }},
        {%- endfor %}
        {%- for column, (exact_test, more_draws) in cures.items() %}
        case
            when situation = 'too soon' then late.{{ column }}
            when untrusted_metrics is not null then root_{{ column }}
            when few_creators_metrics is not null then {{ exact_test }}
            when situation <> 'do not launch' and few_draws_metrics is not null then {{ more_draws }}
        end as {{ column }},
        {%- endfor %}
        late.message as late_message,
        check_lists.viewer_errors,
        check_lists.moved_checks
    from {{ ref('int_spillover__arm_decisions').render() }} as decisions
    inner join lists on decisions.comparison_number = lists.comparison_number
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on decisions.experiment_number = experiments.experiment_number
    left join check_lists on decisions.experiment_number = check_lists.experiment_number
    left join checks as late
        on
            decisions.experiment_number = late.experiment_number
            and late.is_about_days and late.is_first
            and experiments.final_day < experiments.read_on
),

decisions as (
    select
        *,
        trim(
            case when is_latest then '' else {{ spillover.joined_text('The look of ', ['look_day'], ' stands. ') }} end
            || {{ spillover.decision_grounds() }}
            || case
                when situation in ('scheduled', 'do not trust', 'too soon', 'no day yet') then ''
                else {{ spillover.decision_assumptions(settings) }}
            end
            || {{ spillover.decision_exemptions() }}
        ) as reason
    from cured_decisions
)

select
    verdicts.comparison_number,
    verdicts.metric_number,
    verdicts.warnings,
    {%- for column in ['reason'] + cures | list %}
    verdicts.{{ column }},
    decisions.{{ column }} as decision_{{ column }},
    {%- endfor %}
    case decisions.situation
        when 'undecided' then decisions.open_metrics || coalesce(', ' || decisions.unproven_metrics, '')
        when 'open guardrail' then decisions.unproven_metrics
    end as still_open
from verdicts
left join decisions on verdicts.comparison_number = decisions.comparison_number
where verdicts.is_latest
