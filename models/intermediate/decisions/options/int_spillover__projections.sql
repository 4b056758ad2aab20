{%- set settings = spillover.settings() %}
{{ config(enabled=settings.by_day or settings.planning is not none, materialized='view') }}

-- The same creators come back, so a part of the variance never falls. With V(k) the variance of the relative estimate
-- after k counted days, d the days so far and h half of them, that part is (d V(d) - h V(h)) / (d - h). From fewer than
-- 7 days this is too unsure to use.
with counted as (
    select
        slice_number,
        counted_days,
        max(counted_days) over (partition by period_number) as days_so_far,
        row_number() over (partition by period_number, counted_days order by slice_day) as place
    from {{ ref('int_spillover__slices') }}
    where slice_kind = 'day'
),

variances as (
    select
        results.comparison_number,
        results.metric_number,
        results.estimator,
        results.slice_number,
        counted.counted_days,
        counted.days_so_far,
        {{ spillover.divide('nullif(results.variance, 0)', spillover.square('results.session_mean')) }} as variance
    from {{ ref('int_spillover__inference').render() }} as results
    inner join counted on results.slice_number = counted.slice_number
    where counted.place = 1 and counted.days_so_far >= 7
)

select
    latest.comparison_number,
    latest.metric_number,
    latest.estimator,
    latest.slice_number,
    latest.days_so_far,
    least(1, greatest(
        0,
        (latest.counted_days - half.counted_days * half.variance / latest.variance)
        / (latest.counted_days - half.counted_days)
    )) as lasting_share
from variances as latest
inner join variances as half on {{ spillover.same_result('latest', 'half', ['estimator']) }}
where
    latest.counted_days = latest.days_so_far and latest.days_so_far - 2 * half.counted_days in (0, 1)
    and latest.variance is not null and half.variance is not null
