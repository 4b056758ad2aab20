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
        {{ spillover.without_rounding(
            'totals.session_mean + sums.whole_control_shift / totals.divisor', 'abs(totals.session_mean)'
        ) }} as control_mean
    from with_control as sums
    inner join {{ ref('int_spillover__inference').render() }} as results
        on {{ spillover.same_slice('sums', 'results') }}
    inner join {{ ref('int_spillover__slice_totals').render() }} as totals
        on sums.slice_number = totals.slice_number and sums.metric_number = totals.metric_number
    where results.estimator = 'dq_dr'
),

-- There is no lift if control's mean lacks the sign of the observed one.
based as (
    select
        *,
        case when sign(control_mean) * sign(session_mean) > 0 then control_mean end as base
    from means
),

-- Without a lift, L is 0 here, and the error is that of the estimate.
bounded as (
    select
        {%- for lift in lifts %}
        {%- set size = 'coalesce(' ~ lift ~ '_estimate / base, 0)' %}
        look_critical_value * sqrt(greatest(
            {%- for way in ['alike', 'own'] %}
            {{ lift }}_{{ way }}_zz - 2 * {{ size }} * {{ lift }}_{{ way }}_zu
            + {{ spillover.square(size) }} * whole_{{ way }}_uu,
            {%- endfor %}
            0
        )) / divisor as {{ lift }}_half_width,
        {%- endfor %}
        *
    from based
)

select
    comparison_number,
    slice_number,
    metric_number,
    creator_segment_number,
    creator_segment_key,
    {%- for lift in lifts %}
    {{ lift }}_estimate / base as {{ lift }},
    {%- for bound, sign in {'lower': '-', 'upper': '+'}.items() %}
    case when {{ lift }}_varies then {{ lift }}_estimate / base {{ sign }} {{ lift }}_half_width / abs(base) end
        as {{ lift }}_{{ bound }},
    {%- endfor %}
    {%- endfor %}
    abs(lift_estimate) > lift_half_width as interval_shows_change,
    case
        when base is null and lift_estimate is not null and session_mean <> 0
            then
                'warning: no_lift: The estimated mean of control is 0 or has the wrong sign, so there is no lift. '
                || 'Use the column estimate.'
    end as lift_note,
    control_mean,
    base,
    arm_creators,
    control_creators
from bounded
