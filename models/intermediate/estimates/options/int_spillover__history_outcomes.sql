{%- set settings = spillover.settings() %}
{{ config(enabled=settings.needs_history) }}
{%- if settings.chains.outcomes[-1] != model.name %}{{ config(materialized='view') }}{% endif %}

-- With history_days, the creator's past level times their exposures is one more feature of the baseline.
select
    sums.experiment_number,
    sums.slice_number,
    sums.metric_number,
    sums.creator_id,
    sums.arm_sign,
    {%- for outcome in ['naive', 'dq'] %}
    {%- set past = 'sums.exposures * sums.' ~ outcome ~ '_level' %}
    sums.{{ outcome }},
    sums.{{ outcome }}_dr as {{ outcome }}_dr_without_history,
    {{ spillover.less_baseline(
        'sums.' ~ outcome, spillover.baseline_features(settings, 'sums.') + [past], outcome ~ '_fit'
    ) }} as {{ outcome }}_dr,
    {%- endfor %}
    sums.exposures
from {{ ref('int_spillover__outcomes').render() }} as sums
{{ spillover.join_fit(ref('int_spillover__history_baseline'), 'naive', 'sums') }}
{{ spillover.join_fit(ref('int_spillover__history_baseline'), 'dq', 'sums') }}
