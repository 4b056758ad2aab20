{%- set settings = spillover.settings() %}
{%- set defaults = spillover.read_options({}, spillover.default_settings()) %}

-- The verdict on each metric and arm: at the latest look, and for a sequential experiment after each earlier day too.
with results as (
    select * from {{ ref('int_spillover__look_results') }}
),

lifted as (
    select
        results.*,
        {%- for column in [
            'control_mean', 'base', 'lift_gap', 'arm_creators', 'control_creators', 'is_beyond_noise',
            'interval_shows_change', 'least_change', 'largest_control_mean', 'exposure_shift', 'allowance',
        ] %}
        lifts.{{ column }},
        {%- endfor %}
        {%- for lift in ['lift', 'direct_lift'] %}
        lifts.{{ lift }},
        lifts.{{ lift }}_lower,
        lifts.{{ lift }}_upper,
        {%- endfor %}
        results.look_critical_value * lifts.exposure_shift_std_error as shift_half_width,
        goals.better,
        goals.margin,
        goals.margin_percent,
        experiments.start_day,
        experiments.planned_end_day,
        experiments.days_left,
        coalesce(results.slice_day, experiments.last_day) as look_day,
        results.exact_p_value * (results.draws + 1) < 1.5 as is_beyond_all_draws,
        {%- for column, limits in {'rests_on_few_creators': settings, 'would_rest_on_few_creators': defaults}.items() %}
        results.exact_p_value is null
        and results.effective_creators < {{ spillover.fewest_effective_creators(limits, 'results.smallest_share') }}
            as {{ column }},
        {%- endfor %}
        ceil(
            count(holm_p_value) over (partition by results.experiment_number, results.slice_number) / look_alpha - 1e-6
        ) as enough_draws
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
            when root_check is not null then 'failed_check'
            when is_early_look and sessions = 0 then 'no_day_yet'
            when is_per_creator and creators = 0 and days_left > 0 then 'no_day_yet'
            when margin is not null and session_mean = 0 and variance = 0 then 'never_occurred'
            when lift_gap = 'empty_denominator' then 'empty_denominator'
            when holm_p_value is null then 'no_test'
            when holm_p_value > look_alpha and is_beyond_all_draws then 'few_draws'
            when holm_p_value > look_alpha then 'not_significant'
            when rests_on_few_creators then 'few_creators'
            when not is_beyond_noise then 'wide_interval'
            when not interval_shows_change then 'within_allowance'
            when estimate > 0 then 'increase'
            else 'decrease'
        end as finding
    from lifted
)

select
    {%- for column in [
        'experiment_number', 'comparison_number', 'slice_number', 'metric_number', 'experiment', 'metric', 'arm',
        'control_arm', 'better', 'margin', 'margin_percent', 'start_day', 'finding',
        'estimate', 'control_mean', 'lift', 'lift_lower', 'lift_upper', 'direct_lift', 'direct_lift_lower',
        'direct_lift_upper', 'launch_factor', 'exposure_shift', 'allowance', 'holm_p_value', 'look_alpha', 'sessions',
        'look_critical_value', 'enrolled_share', 'arm_creators', 'control_creators', 'is_sequential', 'is_early_look',
        'interval_shows_change', 'least_change', 'largest_control_mean', 'is_beyond_all_draws', 'enough_draws',
        'rests_on_few_creators', 'would_rest_on_few_creators', 'effective_creators', 'smallest_share', 'session_mean',
        'test_gap', 'lift_gap', 'root_check', 'root_note', 'root_message', 'root_cure_setting', 'root_cure_value',
        'root_cure', 'other_errors', 'check_notes',
    ] %}
    judged.{{ column }},
    {%- endfor %}
    case
        when judged.finding in ('increase', 'decrease') then judged.finding
        when judged.finding in ('failed_check', 'no_test', 'few_creators') then 'do not trust'
        when judged.finding = 'few_draws' and not judged.is_early_look then 'do not trust'
        else 'inconclusive'
    end as verdict,
    judged.best_p_value as p_value,
    naive.estimate / judged.base as naive_lift,
    gap.estimate / judged.base as interference,
    gap.std_error / abs(judged.base) as interference_std_error,
    judged.detectable_effect / abs(judged.base) + coalesce(judged.allowance, 0) as detectable_lift,
    judged.launch_factor * judged.lift as launch_lift,
    judged.launch_factor * judged.lift_lower as launch_lift_lower,
    judged.launch_factor * judged.lift_upper as launch_lift_upper,
    judged.exposure_shift - judged.shift_half_width as exposure_shift_lower,
    judged.exposure_shift + judged.shift_half_width as exposure_shift_upper,
    judged.shift_half_width > 0.05 as is_shift_unclear,
    judged.exposed_creators as creators,
    judged.planned_end_day as end_day,
    judged.look_day as last_day,
    case when judged.is_per_creator then 'creator' else '{{ settings.per }}' end as per,
    judged.slice_kind = 'total' as is_latest
from judged
left join results as naive
    on {{ spillover.same_result('judged', 'naive', ['slice_number']) }} and naive.estimator = 'naive'
left join results as gap
    on {{ spillover.same_result('judged', 'gap', ['slice_number']) }} and gap.estimator = 'interference'
