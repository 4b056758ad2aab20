{%- set settings = spillover.settings() %}

-- The verdict on each metric and arm: at the latest look, and for a sequential experiment after each earlier day too.
with results as (
    select * from {{ ref('int_spillover__look_results') }}
),

lifted as (
    select
        results.*,
        lifts.control_mean,
        lifts.base,
        lifts.lift_note,
        lifts.arm_creators,
        lifts.control_creators,
        lifts.interval_shows_change,
        {%- for lift in ['lift', 'direct_lift'] %}
        lifts.{{ lift }},
        lifts.{{ lift }}_lower,
        lifts.{{ lift }}_upper,
        {%- endfor %}
        goals.better,
        goals.margin,
        goals.margin_percent,
        experiments.start_day,
        experiments.planned_end_day,
        experiments.days_left,
        coalesce(results.slice_day, experiments.last_day) as look_day,
        results.exact_p_value * (results.draws + 1) < 1.5 as is_beyond_all_draws,
        results.exact_p_value is null
        and results.effective_creators < {{ spillover.fewest_effective_creators(settings, 'results.smallest_share') }}
            as rests_on_few_creators,
        {{ spillover.as_text(spillover.as_bigint(
            'ceil(count(holm_p_value) over (partition by results.experiment_number, results.slice_number)'
            ~ ' / look_alpha - 1e-6)'
        )) }} as enough_draws
    from results
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on results.experiment_number = experiments.experiment_number
    inner join {{ ref('stg_spillover__experiment_metrics').render() }} as goals
        on results.experiment_number = goals.experiment_number and results.metric_number = goals.metric_number
    left join {{ ref('int_spillover__lifts').render() }} as lifts
        on {{ spillover.same_slice('results', 'lifts') }}
    where results.estimator = 'dq_dr'
),

judged as (
    select
        *,
        case
            when is_scheduled then 'scheduled'
            when root_cause is not null then 'failed_check'
            when is_early_look and sessions = 0 then 'no_day_yet'
            when is_per_creator and creators = 0 and days_left > 0 then 'no_day_yet'
            when margin is not null and session_mean = 0 and variance = 0 then 'never_occurred'
            when holm_p_value is null then 'no_test'
            when holm_p_value > look_alpha and is_beyond_all_draws then 'few_draws'
            when holm_p_value > look_alpha then 'not_significant'
            when rests_on_few_creators then 'few_creators'
            when not interval_shows_change then 'wide_interval'
            when estimate > 0 then 'increase'
            else 'decrease'
        end as finding
    from lifted
),

cured as (
    select
        *,
        case finding
            when 'failed_check' then root_cure_setting
            when 'few_draws' then 'spillover_redraws'
            when 'few_creators' then 'spillover_exact_test'
        end as cure_setting,
        case finding
            when 'failed_check' then root_cure_value when 'few_draws' then enough_draws when 'few_creators' then 'true'
        end as cure_value,
        case finding
            when 'failed_check' then root_cure
            when 'few_draws' then 'Raise spillover_redraws to ' || enough_draws
            when 'few_creators' then 'Set spillover_exact_test: true'
        end as cure
    from judged
)

select
    cured.experiment,
    cured.metric,
    cured.arm,
    cured.control_arm,
    case
        when cured.finding in ('increase', 'decrease') then cured.finding
        when cured.finding in ('failed_check', 'no_test', 'few_creators') then 'do not trust'
        when cured.finding = 'few_draws' and not cured.is_early_look then 'do not trust'
        else 'inconclusive'
    end as verdict,
    case cured.finding
        when 'scheduled' then 'The experiment starts on ' || {{ spillover.as_text('cured.start_day') }} || '.'
        when 'failed_check' then cured.root_cause || coalesce(' | ' || cured.other_errors, '')
        when 'no_day_yet'
            then
                'No whole day of the experiment is in the '
                || case when cured.is_per_creator then 'table of activity' else 'log' end || ' yet.'
        when 'never_occurred' then 'The metric never occurred, so nothing shows how the treatment changes it.'
        when 'no_test' then 'The effect cannot be tested on this data; see the warnings.'
        when 'not_significant'
            then
                'Chance could explain the effect, given the number of metrics and arms compared'
                || case when cured.is_early_look then ' and the strict level of an early look.' else '.' end
        when 'few_draws'
            then
                'The exact test has too few draws to confirm this effect, given the number of comparisons'
                || case when cured.is_sequential then ' and the level of this look. ' else '. ' end || cured.cure || '.'
        when 'few_creators'
            then 'A few creators carry the result, so the normal test may not hold. ' || cured.cure || '.'
        when 'wide_interval' then 'Chance could explain the effect: its p-value is small, but its interval includes 0.'
        else 'Chance is unlikely to explain the effect, even given the number of metrics and arms compared.'
    end as reason,
    cured.estimate,
    cured.lift,
    cured.lift_lower,
    cured.lift_upper,
    cured.best_p_value as p_value,
    cured.holm_p_value,
    naive.estimate / cured.base as naive_lift,
    gap.estimate / cured.base as interference,
    gap.std_error / abs(cured.base) as interference_std_error,
    cured.detectable_effect / abs(cured.base) as detectable_lift,
    cured.sessions,
    cured.exposed_creators as creators,
    cured.enrolled_share,
    {{ spillover.join_notes(['cured.warnings', 'cured.lift_note']) }} as warnings,
    cured.launch_factor * cured.lift as launch_lift,
    cured.launch_factor * cured.lift_lower as launch_lift_lower,
    cured.launch_factor * cured.lift_upper as launch_lift_upper,
    cured.look_alpha,
    cured.control_mean,
    cured.better,
    cured.margin,
    cured.start_day,
    cured.planned_end_day as end_day,
    cured.look_day as last_day,
    cured.arm_creators,
    cured.control_creators,
    cured.cure_setting,
    cured.cure_value,
    cured.cure,
    case when cured.is_per_creator then 'creator' else '{{ settings.per }}' end as per,
    cured.direct_lift,
    cured.direct_lift_lower,
    cured.direct_lift_upper,
    cured.launch_factor,
    cured.margin_percent,
    cured.experiment_number,
    cured.slice_number,
    cured.finding,
    cured.root_message,
    cured.interval_shows_change,
    cured.is_beyond_all_draws,
    cured.rests_on_few_creators,
    cured.slice_kind = 'total' as is_latest
from cured
left join results as naive
    on {{ spillover.same_result('cured', 'naive', ['slice_number']) }} and naive.estimator = 'naive'
left join results as gap
    on {{ spillover.same_result('cured', 'gap', ['slice_number']) }} and gap.estimator = 'interference'
