{%- set settings = spillover.settings() %}
{{ config(enabled=settings.aa_check) }}

with results as (
    select * from {{ ref('int_spillover__inference') }}
    where
        slice_kind = 'total' and is_requested and not is_planning
        and estimator in {{ spillover.text_list(settings.linear_estimators | map(attribute='name') | list) }}
),

rates as (
    select
        results.comparison_number,
        results.metric_number,
        results.estimator,
        {{ spillover.divide(spillover.count_where('abs(redraws.estimate) > results.half_width'), 'count(*)') }} as rate
    from results
    inner join {{ ref('int_spillover__redraws').render() }} as redraws
        on {{ spillover.same_result('results', 'redraws', ['slice_number', 'estimator']) }}
    where results.half_width is not null and redraws.draw <= {{ settings.usual_draws }}
    group by results.comparison_number, results.metric_number, results.estimator
)

select
    results.experiment,
    results.metric,
    results.arm,
    results.estimator,
    {{ spillover.as_bigint(settings.usual_draws) }} as draws,
    {{ spillover.as_double(settings.alpha) }} as alpha,
    rates.rate as false_positive_rate,
    sqrt(rates.rate * (1 - rates.rate) / {{ settings.usual_draws }}) as monte_carlo_error,
    {{ spillover.result_warnings(settings) }} as warnings
from results
left join rates on {{ spillover.same_result('results', 'rates', ['estimator']) }}
