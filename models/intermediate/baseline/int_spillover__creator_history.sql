{%- set settings = spillover.settings() %}
{{ config(enabled=settings.needs_history) }}

select
    sums.experiment_number,
    sums.metric_number,
    sums.outcome,
    sums.creator_id,
    -- Ten more exposures at the common level keep a rarely seen creator near it.
    {{ spillover.less_baseline('sums.reward', spillover.baseline_features(settings), 'fit') }}
    / (sums.exposures + 10) as past_level
from {{ ref('int_spillover__fit_sample').render() }} as sums
inner join {{ ref('int_spillover__experiments').render() }} as experiments
    on sums.experiment_number = experiments.experiment_number
{{ spillover.join_fit(ref('int_spillover__baseline'), 'fit', 'sums') }}
where sums.slice_kind = 'history' and experiments.history_start_day is not null
