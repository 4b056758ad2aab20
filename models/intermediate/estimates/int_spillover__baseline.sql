{%- set features = spillover.baseline_features(spillover.settings()) %}

-- Least squares of R and of G on (n, S, T) with weights 1/n. No arm enters it, so the variance stays exact.
with fit_sample as (
    select
        *,
        1 / exposures as fit_weight
    from {{ ref('int_spillover__fit_sample') }}
),

fit as ({{ spillover.least_squares(
    'fit_sample', ['experiment_number', 'slice_number', 'metric_number', 'outcome'], features,
    outcome='reward', weight='fit_weight'
) }})

select
    experiment_number,
    slice_number,
    metric_number,
    outcome,
    {{ spillover.numbered('coefficient', features) | join(', ') }}
from fit
