{%- set settings = spillover.settings() %}
{%- do spillover.refuse_too_many_pairs(settings, ref('int_spillover__steps')) %}
{{ config(enabled=settings.needs_pairs) }}

-- Without a pair term, as with two arms at one half, there is nothing to compute.
with weights as (
    select * from {{ ref('int_spillover__weights') }}
    where comparison_number in (
        select paired.comparison_number from {{ ref('int_spillover__weights').render() }} as paired
        where paired.sum_variance > 0
    )
),

estimators as ({{ spillover.estimator_rows(settings.pair_estimators) }}
),

pair_steps as (
    select
        log.comparison_number,
        log.metric_number,
        log.term,
        estimators.estimator,
        log.session_key,
        log.creator_id,
        log.steps,
        log.is_exposure,
        case estimators.estimator
            {%- for estimator in settings.pair_estimators %}
            when '{{ estimator.name }}' then log.{{ estimator.pair_reward }}
            {%- endfor %}
        end as reward
    from {{ ref('int_spillover__weighted_steps').render() }} as log
    inner join weights on log.comparison_number = weights.comparison_number and log.creator_id = weights.creator_id
    cross join estimators
),

pair_sums as (
    {{ spillover.exact_pair_variance() if settings.pair_variance == 'exact'
        else spillover.linear_pair_variance(settings) }}
)

select
    pair_sums.comparison_number,
    pair_sums.metric_number,
    pair_sums.estimator,
    greatest(0, pair_sums.pair_variance) / power(totals.divisor, 2) as pair_variance
from pair_sums
inner join {{ ref('stg_spillover__comparisons').render() }} as comparisons
    on pair_sums.comparison_number = comparisons.comparison_number
inner join {{ ref('int_spillover__experiments').render() }} as experiments
    on comparisons.experiment_number = experiments.experiment_number
inner join {{ ref('int_spillover__slice_totals').render() }} as totals
    on
        experiments.period_number = totals.period_number
        and pair_sums.metric_number = totals.metric_number
        and totals.slice_kind = 'total'
