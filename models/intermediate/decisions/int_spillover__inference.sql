{%- set settings = spillover.settings() %}
{%- set arm_count = spillover.scope(settings).arm_count %}

with quantiles as (
    select
        -{{ spillover.normal_quantile(settings.alpha / 2) }} as critical_value,
        {{ spillover.normal_quantile(settings.power) }} as power_quantile
),

stages as ({{ spillover.literal_column('is_early_look', 'boolean', [true, false]) }}
),

levels as (
    select
        experiments.experiment_number,
        experiments.end_day,
        experiments.is_scheduled,
        experiments.last_look_day,
        stages.is_early_look,
        {{ spillover.look_alpha(settings, 'stages.is_early_look') }} as look_alpha
    from {{ ref('int_spillover__experiments').render() }} as experiments
    cross join stages
),

looks as (
    select
        *,
        -{{ spillover.normal_quantile('look_alpha / 2') }} as look_critical_value
    from levels
),

-- The failed checks that bear on each comparison and metric. A pause bears only on the comparisons that its arm is in.
-- The check of effective creators is left out, since each day and segment gets its own warning.
failed_checks as (
    select
        checks.*,
        comparisons.comparison_number,
        metrics.metric_number,
        checks.severity || ': ' || checks.check_name || ': ' || checks.message as note,
        {{ spillover.count_where("checks.check_name = 'no_exposed_creators'") }}
            over (partition by comparisons.comparison_number, metrics.metric_number) as unseen_arms
    from {{ ref('int_spillover__checks').render() }} as checks
    inner join {{ ref('stg_spillover__comparisons').render() }} as comparisons
        on checks.experiment_number = comparisons.experiment_number
    cross join {{ ref('stg_spillover__metrics').render() }} as metrics
    left join {{ ref('stg_spillover__arms').render() }} as paused
        on
            checks.experiment_number = paused.experiment_number and checks.arm = paused.arm
            and paused.is_arm and checks.check_name = 'paused_days'
    where
        checks.failed and checks.estimator is null
        and coalesce(checks.metric = metrics.metric, checks.is_of_design or not metrics.is_per_creator)
        and coalesce(
            paused.arm = comparisons.control_arm
            or {{ spillover.pick('comparisons.target', 'paused.arm_number', arm_count) }} > 0,
            true
        )
),

-- The root cause is the error that comes first in the catalog. If nobody in an arm was seen, an earlier warning may
-- explain why, and is then the root cause.
ranked as (
    select
        *,
        (severity = 'error' or unseen_arms > 0) and row_number() over (
            partition by comparison_number, metric_number
            order by case when severity = 'error' or unseen_arms > 0 then 0 else 1 end, place, note
        ) = 1 as is_root
    from failed_checks
),

notes as (
    select
        comparison_number,
        metric_number,
        max(case when is_root then check_name end) as root_check,
        {%- for column in ['note', 'message', 'cure_setting', 'cure_value', 'cure'] %}
        max(case when is_root then {{ column }} end) as root_{{ column }},
        {%- endfor %}
        {{ spillover.sorted_text_list("case when severity = 'error' and not is_root then note end") }} as other_errors,
        {{ spillover.sorted_text_list('note') }} as check_notes
    from ranked
    group by comparison_number, metric_number
),

standardized as (
    select
        estimates.*,
        quantiles.critical_value,
        quantiles.power_quantile,
        looks.last_look_day is not null as is_sequential,
        looks.is_scheduled,
        looks.is_early_look,
        looks.look_alpha,
        looks.look_critical_value * sqrt(estimates.variance) as boundary,
        looks.look_critical_value,
        notes.root_check,
        notes.root_note,
        notes.root_message,
        notes.root_cure_setting,
        notes.root_cure_value,
        notes.root_cure,
        notes.other_errors,
        notes.check_notes,
        sqrt(estimates.variance) as std_error,
        quantiles.critical_value * sqrt(nullif(estimates.variance, 0)) as half_width,
        (quantiles.critical_value + quantiles.power_quantile)
        * sqrt(nullif(estimates.variance, 0)) as detectable_effect,
        abs(estimates.estimate) / sqrt(nullif(estimates.variance, 0)) as z_score
    from {{ ref('int_spillover__estimates').render() }} as estimates
    cross join quantiles
    inner join looks
        on
            estimates.experiment_number = looks.experiment_number
            and looks.is_early_look = coalesce(coalesce(slice_day, looks.end_day) < looks.last_look_day, false)
    left join notes on {{ spillover.same_result('estimates', 'notes', []) }}
)

select
    *,
    estimate - half_width as ci_lower,
    estimate + half_width as ci_upper,
    2 * {{ spillover.normal_cdf('-z_score') }} as p_value,
    case when z_score > 1 then 1 / power(z_score, 2) when z_score <= 1 then 1 end as chebyshev_p_value,
    {{ spillover.divide('estimate', 'session_mean') }} as relative_estimate,
    {{ spillover.relative_bound('-', 'half_width') }} as relative_ci_lower,
    {{ spillover.relative_bound('+', 'half_width') }} as relative_ci_upper,
    {{ spillover.divide('detectable_effect', 'abs(session_mean)') }} as relative_detectable_effect,
    case
        when is_scheduled then null
        when has_overflowed then 'weight_overflow'
        when estimate is null then 'no_estimate'
        when variance is null then 'no_std_error'
        when variance = 0 then 'no_variation'
    end as test_gap
from standardized
