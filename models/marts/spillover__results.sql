{%- set settings = spillover.settings() %}

select
    experiment,
    metric,
    arm,
    estimator,
    control_arm,
    estimate,
    std_error,
    ci_lower,
    ci_upper,
    p_value,
    chebyshev_p_value,
    exact_p_value,
    holm_p_value,
    session_mean,
    relative_estimate,
    relative_ci_lower,
    relative_ci_upper,
    detectable_effect,
    relative_detectable_effect,
    sessions,
    exposed_creators as creators,
    effective_creators,
    enrolled_share,
    reach,
    variance_removed,
    history_variance_removed,
    {{ spillover.result_warnings(settings) }} as warnings
from {{ ref('int_spillover__look_results') }}
where slice_kind = 'total' and is_requested
