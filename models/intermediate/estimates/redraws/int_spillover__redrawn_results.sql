{%- set settings = spillover.settings() %}
{%- set kinds = ['total' if settings.aa_check else none, 'day' if settings.by_day else none] %}
{%- set is_tested = 'slices.is_look' if settings.exact_test else 'false' %}
{{ config(enabled=settings.needs_redraws) }}

-- Holm's strictest threshold is the level of an early look, divided by the number of metrics and arms compared.
-- A stop stands, so every run of a sequential experiment repeats its early looks, even after its end.
with thresholds as (
    select
        comparisons.comparison_number,
        metrics.metric_number,
        {{ spillover.look_alpha(settings, 'true') }}
        / count(*) over (partition by experiments.experiment_number) as threshold
    from {{ ref('int_spillover__experiments').render() }} as experiments
    inner join {{ ref('stg_spillover__comparisons').render() }} as comparisons
        on experiments.experiment_number = comparisons.experiment_number
    inner join {{ ref('stg_spillover__experiment_metrics').render() }} as metrics
        on experiments.experiment_number = metrics.experiment_number
    where metrics.is_reported and not experiments.is_planning
),

estimators as ({{ spillover.estimator_rows(settings.redrawn_estimators) }}
),

-- Only dq_dr at a look decides anything, so only it gets more than the usual draws. Where spillover_redraws is a
-- number, that is both the least and the most.
results as (
    select
        estimates.comparison_number,
        estimates.slice_number,
        estimates.metric_number,
        estimators.estimator,
        estimators.estimator_number,
        cast(case
            when {{ is_tested }} and estimators.estimator = 'dq_dr'
                then least({{ settings.most_draws }}, greatest(
                    {{ settings.usual_draws }},
                    ceil({{ spillover.steps_to_threshold() }} / thresholds.threshold - 1e-6) - 1
                ))
            else {{ settings.usual_draws }}
        end as bigint) as draws
    from {{ ref('int_spillover__linear_estimates').render() }} as estimates
    inner join estimators on estimates.estimator = estimators.estimator
    inner join {{ ref('int_spillover__slices').render() }} as slices on estimates.slice_number = slices.slice_number
    inner join thresholds on {{ spillover.same_result('estimates', 'thresholds', []) }}
    where
        estimates.creator_segment_number = 0 and estimates.variance > 0
        and (slices.slice_kind in {{ spillover.text_list(kinds) }} or {{ is_tested }})
),

-- A draw gives a creator the same weight for every metric, day and estimator. So the results of a comparison are summed
-- side by side, in batches, and each weight is computed once for a whole batch.
placed as (
    select
        *,
        1 + mod(row_number() over (
            partition by comparison_number, draws order by metric_number, slice_number, estimator_number
        ) - 1, {{ spillover.results_per_batch() }}) as place
    from results
)

select
    *,
    {{ spillover.count_where('place = 1') }} over (
        order by comparison_number, draws, metric_number, slice_number, estimator_number
    ) as batch_number
from placed
