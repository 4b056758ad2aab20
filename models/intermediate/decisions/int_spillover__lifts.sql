{%- set settings = spillover.settings() %}
{%- set lifts = {'lift': 'dq_dr', 'direct_lift': 'naive_dr'} %}
{%- set whole = 'over (partition by comparison_number, slice_number, metric_number)' %}

-- A lift L is an estimate, sum of z A / N, over control's mean. That mean is the observed one plus sum of u Y / N,
-- where u = w_control - 1 and Y is the outcome of dq_dr. For the lift A is Y, and for the direct lift it is the outcome
-- of naive_dr. L's error is that of sum of (z A - L u Y). Its variance is a quadratic in L, and is the larger of two:
-- `alike`, as if the arms varied alike, and `own`, by each arm's own spread.
with sums as (
    select
        comparison_number,
        slice_number,
        metric_number,
        creator_segment_number,
        {{ spillover.null_safe('creator_segment_value') }} as creator_segment_key,
        {%- for lift, a in lifts.items() %}
        sum(difference_variance * {{ a }} * {{ a }}) as {{ lift }}_alike_zz,
        sum(control_covariance * {{ a }} * dq_dr) as {{ lift }}_alike_zu,
        sum({{ spillover.square('weight * ' ~ a) }}) as {{ lift }}_own_zz,
        sum(weight * (control_weight - 1) * {{ a }} * dq_dr) as {{ lift }}_own_zu,
        {%- endfor %}
        sum(weight * naive_dr) as direct_lift_total,
        sum((control_weight - 1) * dq_dr) as control_shift,
        sum(control_variance * dq_dr * dq_dr) as alike_uu,
        sum({{ spillover.square('(control_weight - 1) * dq_dr') }}) as own_uu,
        {{ spillover.count_where('target_weight > 0') }} as arm_creators,
        {{ spillover.count_where('control_weight > 0') }} as control_creators
    from {{ ref(settings.chains.weighted[-1]) }}
    group by comparison_number, slice_number, metric_number, creator_segment_number, creator_segment_value
    {%- if settings.per_impression %}
    union all
    select * from {{ ref('int_spillover__impression_lifts') }}
    {%- endif %}
),

-- A creator segment is held against control's mean over all creators, so that the lifts of its values add up.
with_control as (
    select
        {%- for column in ['control_shift', 'alike_uu', 'own_uu'] %}
        max(case when creator_segment_number = 0 then {{ column }} end) {{ whole }} as whole_{{ column }},
        {%- endfor %}
        *
    from sums
),

means as (
    select
        sums.*,
        totals.divisor,
        totals.session_mean,
        results.look_critical_value,
        results.variance > 0 as lift_varies,
        sums.direct_lift_alike_zz > 0 as direct_lift_varies,
        results.estimate as lift_estimate,
        case when results.estimate is not null then sums.direct_lift_total / totals.divisor end as direct_lift_estimate,
        shifts.exposure_shift,
        shifts.exposure_shift_std_error,
        shifts.enrolled_share,
        case when not results.is_per_creator then shifts.allowance end as allowance,
        {%- if settings.ratio_metrics %}
        coalesce(ratios.is_empty_in_arm or ratios.is_empty_in_control, false) as has_empty_denominator,
        coalesce(whole_ratios.is_empty_in_control, false) as is_control_undefined,
        {%- else %}
        false as has_empty_denominator,
        false as is_control_undefined,
        {%- endif %}
        {{ spillover.without_rounding(
            'totals.session_mean + sums.whole_control_shift / totals.divisor', 'abs(totals.session_mean)'
        ) }} as control_mean
    from with_control as sums
    inner join {{ ref('int_spillover__inference').render() }} as results
        on {{ spillover.same_slice('sums', 'results') }}
    inner join {{ ref('int_spillover__slice_totals').render() }} as totals
        on sums.slice_number = totals.slice_number and sums.metric_number = totals.metric_number
    left join {{ ref('int_spillover__shifts').render() }} as shifts
        on
            sums.comparison_number = shifts.comparison_number and sums.slice_number = shifts.slice_number
            and sums.creator_segment_number = shifts.creator_segment_number
            and sums.creator_segment_key = shifts.creator_segment_key
    {%- if settings.ratio_metrics %}
    left join {{ ref('int_spillover__ratio_denominators').render() }} as ratios
        on {{ spillover.same_slice('sums', 'ratios') }}
    left join {{ ref('int_spillover__ratio_denominators').render() }} as whole_ratios
        on
            {{ spillover.same_result('sums', 'whole_ratios', ['slice_number']) }}
            and whole_ratios.creator_segment_number = 0
    {%- endif %}
    where results.estimator = 'dq_dr'
),

based as (
    select
        *,
        case when not has_empty_denominator then {{ spillover.lift_base('control_mean', 'session_mean') }} end as base,
        look_critical_value * sqrt(greatest(whole_alike_uu, whole_own_uu)) / divisor as control_half_width
    from means
),

-- These are in the metric's own unit. Without a lift, L is 0, and the error is that of the estimate.
bounded as (
    select
        *,
        {%- for lift in lifts %}
        {{ spillover.lift_error('coalesce(' ~ lift ~ '_estimate / base, 0)', lift ~ '_', 'whole_') }} / divisor
            as {{ lift }}_error,
        {%- endfor %}
        sqrt(greatest(lift_alike_zz, lift_own_zz)) / divisor as estimate_error,
        coalesce(allowance * abs(coalesce(base, session_mean)), 0) as widening
    from based
)

select
    comparison_number,
    slice_number,
    metric_number,
    creator_segment_number,
    creator_segment_key,
    {%- for lift, widening in {'lift': ' + widening', 'direct_lift': ''}.items() %}
    {{ lift }}_estimate / base as {{ lift }},
    {%- for bound, sign in {'lower': '-', 'upper': '+'}.items() %}
    case
        when {{ lift }}_varies
            then
                {{ lift }}_estimate / base
                {{ sign }} (look_critical_value * {{ lift }}_error{{ widening }}) / abs(base)
    end as {{ lift }}_{{ bound }},
    {%- endfor %}
    {%- endfor %}
    case when lift_varies then lift_error / abs(base) end as lift_std_error,
    abs(lift_estimate) > look_critical_value * lift_error as is_beyond_noise,
    abs(lift_estimate) > look_critical_value * lift_error + widening and not has_empty_denominator
        as interval_shows_change,
    -- Where control's mean may be 0, a lift says little. A guardrail then goes by these two bounds instead.
    case
        when lift_varies and not has_empty_denominator and coalesce(abs(base) <= control_half_width, true)
            then abs(lift_estimate) - look_critical_value * estimate_error - widening
    end as least_change,
    coalesce(abs(base) + control_half_width, 0) as largest_control_mean,
    case
        when has_empty_denominator and lift_estimate is not null then 'empty_denominator'
        when base is null and lift_estimate is not null and session_mean <> 0 then 'no_lift'
    end as lift_gap,
    case when not is_control_undefined then control_mean end as control_mean,
    base,
    exposure_shift,
    exposure_shift_std_error,
    allowance,
    arm_creators,
    control_creators,
    -- The segments' differences are worked out from these.
    {%- for way in ['alike', 'own'] %}
    lift_{{ way }}_zz as {{ way }}_zz,
    lift_{{ way }}_zu as {{ way }}_zu,
    {{ way }}_uu,
    {%- endfor %}
    enrolled_share,
    divisor
from bounded
