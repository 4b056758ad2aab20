{%- set settings = spillover.settings() %}
{%- set one_over_p = '(difference_variance - control_variance - 1)' %}
{{ config(enabled=spillover.has_arm_pairs(settings)) }}

-- Each treated arm against each other one, at the latest look, by the formulas of int_spillover__lifts with the other
-- arm in control's place.
with arms as (
    select
        looks.*,
        {%- if settings.ratio_metrics %}
        coalesce(ratios.is_empty_in_arm, false) as is_empty
        {%- else %}
        false as is_empty
        {%- endif %}
    from {{ ref('int_spillover__looks').render() }} as looks
    inner join {{ ref('stg_spillover__comparisons').render() }} as comparisons
        on looks.comparison_number = comparisons.comparison_number
    {%- if settings.ratio_metrics %}
    left join {{ ref('int_spillover__ratio_denominators').render() }} as ratios
        on {{ spillover.same_result('looks', 'ratios', ['slice_number']) }} and ratios.creator_segment_number = 0
    {%- endif %}
    where looks.is_latest and comparisons.is_paired
),

-- A creator is in one arm only, so the sums of a pair follow from those of its two arms. An arm's weight w is 1 / p for
-- its own creators and 0 for the others.
by_arm as (
    select
        arms.experiment_number,
        arms.comparison_number,
        arms.metric_number,
        sum(dq_dr) as y,
        sum(target_weight * dq_dr) as w_y,
        sum(dq_dr * dq_dr) as yy,
        sum(target_weight * dq_dr * dq_dr) as w_yy,
        sum(target_weight * target_weight * dq_dr * dq_dr) as ww_yy,
        sum({{ one_over_p }} * dq_dr * dq_dr) as yy_over_p,
        avg(1 / {{ one_over_p }}) as mean_share
    from {{ ref('int_spillover__weighted_outcomes').render() }} as outcomes
    inner join arms on {{ spillover.same_result('outcomes', 'arms', ['slice_number']) }}
    group by arms.experiment_number, arms.comparison_number, arms.metric_number
),

sums as (
    select
        own.comparison_number,
        other.comparison_number as other_number,
        own.metric_number,
        {{ spillover.without_rounding('own.w_y - other.w_y', 'abs(own.w_y)', '1e-12') }} as total,
        other.w_y - other.y as control_shift,
        own.yy_over_p + other.yy_over_p as null_variance,
        own.yy_over_p + other.yy_over_p as alike_zz,
        -other.yy_over_p as alike_zu,
        other.yy_over_p - other.yy as alike_uu,
        own.ww_yy + other.ww_yy as own_zz,
        other.w_yy - own.w_yy - other.ww_yy as own_zu,
        other.ww_yy - 2 * other.w_yy + other.yy as own_uu,
        least(own.mean_share, other.mean_share) as smallest_share
    from by_arm as own
    inner join by_arm as other
        on own.experiment_number = other.experiment_number and own.metric_number = other.metric_number
    {%- if settings.per_impression %}
    union all
    select * from {{ ref('int_spillover__impression_pairs') }}
    {%- endif %}
),

pairs as (
    select
        {%- for column in [
            'experiment_number', 'experiment', 'metric', 'arm', 'better', 'margin', 'look_alpha', 'look_critical_value',
            'session_mean', 'enrolled_share',
        ] %}
        own.{{ column }},
        {%- endfor %}
        other.arm as other_arm,
        own.comparison_number < other.comparison_number as is_first_order,
        coalesce(own.root_check, other.root_check) is not null as has_failed_check,
        own.is_empty or other.is_empty as has_empty_denominator,
        least(own.effective_creators, other.effective_creators)
        < {{ spillover.fewest_effective_creators(settings, 'sums.smallest_share') }} as rests_on_few_creators,
        case when own.per <> 'creator' then experiments.shift_allowance end as shift_allowance,
        own.exposure_shift - other.exposure_shift as exposure_shift,
        {%- for way in ['alike', 'own'] %}
        sums.{{ way }}_zz,
        sums.{{ way }}_zu,
        sums.{{ way }}_uu,
        {%- endfor %}
        totals.divisor,
        case when own.estimate is not null then sums.total / totals.divisor end as estimate,
        case when sums.null_variance > 0 then abs(sums.total) / sqrt(sums.null_variance) end as z_score,
        {{ spillover.without_rounding(
            'own.session_mean + sums.control_shift / totals.divisor', 'abs(own.session_mean)'
        ) }} as other_mean
    from arms as own
    inner join arms as other
        on own.experiment_number = other.experiment_number and own.metric_number = other.metric_number
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on own.experiment_number = experiments.experiment_number
    inner join {{ ref('int_spillover__slice_totals').render() }} as totals
        on own.slice_number = totals.slice_number and own.metric_number = totals.metric_number
    left join sums on {{ spillover.same_result('own', 'sums', []) }} and other.comparison_number = sums.other_number
    where own.comparison_number <> other.comparison_number
),

tested as (
    select
        *,
        case when not has_empty_denominator then {{ spillover.lift_base('other_mean', 'session_mean') }} end as base,
        {{ spillover.allowance('exposure_shift') }} as allowance,
        2 * {{ spillover.normal_cdf('-z_score') }} as p_value
    from pairs
),

-- The two orders of a pair are one test, so each order is adjusted apart.
adjusted as ({{ spillover.with_holm('tested', 'p_value', 'experiment_number, is_first_order') }}),

bounded as (
    select
        *,
        case
            when z_score is not null
                then
                    look_critical_value * {{ spillover.lift_error('coalesce(estimate / base, 0)') }} / divisor
                    + coalesce(allowance * abs(coalesce(base, session_mean)), 0)
        end as half_width
    from adjusted
),

judged as (
    select
        *,
        case
            when has_failed_check then 'do not trust'
            when has_empty_denominator or coalesce(holm_p_value, 1) > look_alpha then 'inconclusive'
            when rests_on_few_creators then 'do not trust'
            when abs(estimate) <= half_width then 'inconclusive'
            when estimate > 0 then 'increase'
            when estimate < 0 then 'decrease'
        end as verdict
    from bounded
)

select
    experiment,
    metric,
    arm,
    other_arm,
    estimate / base as lift,
    estimate / base - half_width / abs(base) as lift_lower,
    estimate / base + half_width / abs(base) as lift_upper,
    holm_p_value,
    verdict,
    allowance,
    experiment_number,
    case
        when better is null or margin is not null or verdict not in ('increase', 'decrease') then null
        when (better = 'higher') = (verdict = 'increase') then 'better'
        else 'worse'
    end as standing
from judged
