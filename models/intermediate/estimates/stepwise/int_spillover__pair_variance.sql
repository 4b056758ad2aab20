{%- set settings = spillover.settings() %}
{%- set sums = 'int_spillover__' ~ ('exact' if settings.pair_variance == 'exact' else 'probed') ~ '_pair_sums' %}
{{ config(enabled=settings.needs_pairs) }}

select
    pair_sums.comparison_number,
    pair_sums.metric_number,
    pair_sums.estimator,
    greatest(0, pair_sums.pair_variance) / power(totals.divisor, 2) as pair_variance
from {{ ref(sums).render() }} as pair_sums
inner join {{ ref('stg_spillover__comparisons').render() }} as comparisons
    on pair_sums.comparison_number = comparisons.comparison_number
inner join {{ ref('int_spillover__experiments').render() }} as experiments
    on comparisons.experiment_number = experiments.experiment_number
inner join {{ ref('int_spillover__slice_totals').render() }} as totals
    on
        experiments.period_number = totals.period_number
        and pair_sums.metric_number = totals.metric_number
        and totals.slice_kind = 'total'
