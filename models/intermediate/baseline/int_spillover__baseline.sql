with fit_sample as (
    select * from {{ ref('int_spillover__unit_sums') }}
    where slice_number = fit_slice_number
)

select * from ({{ spillover.least_squares(
    'fit_sample',
    keys=['experiment_number', 'slice_number', 'metric_number', 'outcome'],
    features=spillover.baseline_features(spillover.settings()),
    outcome='reward',
    weight='1 / exposures'
) }}) as fit
