{%- set settings = spillover.settings() %}

-- The lift L is the estimate over control's mean, which is the observed mean plus sum of u Y / N for u = w_control - 1.
-- Its error is that of sum of (z - L u) Y, whose variance is a quadratic in L: `alike` as if the arms varied alike, and
-- `own` by each arm's own spread.
with sums as (
    select
        weights.comparison_number,
        outcomes.slice_number,
        outcomes.metric_number,
        sum((control_weight - 1) * dq_dr) as control_shift,
        sum(difference_variance * dq_dr * dq_dr) as alike_zz,
        sum(control_covariance * dq_dr * dq_dr) as alike_zu,
        sum(control_variance * dq_dr * dq_dr) as alike_uu,
        sum({{ spillover.square('weight * dq_dr') }}) as own_zz,
        sum(weight * (control_weight - 1) * dq_dr * dq_dr) as own_zu,
        sum({{ spillover.square('(control_weight - 1) * dq_dr') }}) as own_uu,
        {{ spillover.count_where('target_weight > 0') }} as arm_creators,
        {{ spillover.count_where('control_weight > 0') }} as control_creators
    from {{ ref(settings.steps.outcomes[-1]).render() }} as outcomes
    inner join {{ ref('int_spillover__weights').render() }} as weights
        on outcomes.experiment_number = weights.experiment_number and outcomes.creator_id = weights.creator_id
    inner join {{ ref('int_spillover__slices').render() }} as slices on outcomes.slice_number = slices.slice_number
    where slices.is_look
    group by weights.comparison_number, outcomes.slice_number, outcomes.metric_number
    {%- if settings.per_impression %}
    union all
    select * from {{ ref('int_spillover__impression_lifts') }}
    {%- endif %}
),

means as (
    select
        sums.*,
        totals.divisor,
        results.estimate,
        results.session_mean,
        {{ spillover.without_rounding(
            'results.session_mean + sums.control_shift / totals.divisor', 'abs(results.session_mean)'
        ) }} as control_mean
    from sums
    inner join {{ ref('int_spillover__look_results').render() }} as results
        on {{ spillover.same_result('sums', 'results', ['slice_number']) }}
    inner join {{ ref('int_spillover__slice_totals').render() }} as totals
        on sums.slice_number = totals.slice_number and sums.metric_number = totals.metric_number
    where results.estimator = 'dq_dr'
),

-- A mean of control that lacks the sign of the observed one gives no lift, and the error is then that of the estimate.
lifts as (
    select
        *,
        case when sign(control_mean) * sign(session_mean) > 0 then control_mean end as base,
        case when sign(control_mean) * sign(session_mean) > 0 then estimate / control_mean else 0 end as lift
    from means
)

select
    comparison_number,
    slice_number,
    metric_number,
    control_mean,
    base,
    arm_creators,
    control_creators,
    sqrt(greatest(
        alike_zz - 2 * lift * alike_zu + lift * lift * alike_uu,
        own_zz - 2 * lift * own_zu + lift * lift * own_uu,
        0
    )) / divisor as spread
from lifts
