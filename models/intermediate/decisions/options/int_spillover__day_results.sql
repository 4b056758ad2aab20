{%- set settings = spillover.settings() %}
{%- set rank = ((1 - settings.alpha) * (settings.usual_draws + 1) - 1e-9) | round(0, 'ceil') | int %}
{{ config(enabled=settings.by_day) }}

with by_day as (
    select * from {{ ref('int_spillover__inference') }}
    where slice_kind = 'day' and is_requested and not is_dry_run
),

maxima as (
    select
        by_day.comparison_number,
        by_day.metric_number,
        by_day.estimator,
        max(abs(redraws.estimate) / by_day.std_error) as largest_z_score
    from by_day
    inner join {{ ref('int_spillover__redraws').render() }} as redraws
        on {{ spillover.same_result('by_day', 'redraws', ['slice_number', 'estimator']) }}
    where by_day.std_error > 0 and redraws.draw <= {{ settings.usual_draws }}
    group by by_day.comparison_number, by_day.metric_number, by_day.estimator, redraws.draw
),

ranked as (
    select
        *,
        row_number() over (partition by comparison_number, metric_number, estimator order by largest_z_score) as place
    from maxima
),

banded as (
    select
        by_day.*,
        lifts.lift_gap,
        lifts.lift,
        lifts.lift_lower,
        lifts.lift_upper,
        lifts.allowance,
        ranked.largest_z_score * lifts.lift_std_error + coalesce(lifts.allowance, 0) as lift_band_half_width,
        ranked.largest_z_score * nullif(by_day.std_error, 0) as band_half_width
    from by_day
    left join {{ ref('int_spillover__lifts').render() }} as lifts
        on {{ spillover.same_slice('by_day', 'lifts') }} and by_day.estimator = 'dq_dr'
    left join ranked on {{ spillover.same_result('by_day', 'ranked', ['estimator']) }} and ranked.place = {{ rank }}
)

select
    slice_day as day,
    {{ spillover.slice_result_columns(settings) }},
    estimate - band_half_width as band_lower,
    estimate + band_half_width as band_upper,
    {{ spillover.relative_bound('-', 'band_half_width') }} as relative_band_lower,
    {{ spillover.relative_bound('+', 'band_half_width') }} as relative_band_upper,
    case when is_sequential then look_alpha end as look_alpha,
    case when is_sequential then boundary end as boundary,
    case when is_sequential then {{ spillover.divide('boundary', 'abs(session_mean)') }} end as relative_boundary,
    lift,
    lift_lower,
    lift_upper,
    lift - lift_band_half_width as lift_band_lower,
    lift + lift_band_half_width as lift_band_upper,
    allowance
from banded
