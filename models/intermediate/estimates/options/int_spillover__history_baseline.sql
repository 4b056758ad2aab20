{%- set settings = spillover.settings() %}
{%- set features = spillover.baseline_features(settings) %}
{%- set keys = ['experiment_number', 'slice_number', 'metric_number'] %}
{{ config(enabled=settings.needs_history) }}

with units as ({{ spillover.both_periods(
    settings, ref('int_spillover__creator_history'), keys + ['creator_id', 'naive_level', 'dq_level'],
    "slice_number = fit_slice_number and slice_number <> past_slice_number"
) }}),

outcomes as ({{ spillover.literal_column('outcome', 'text', ['naive', 'dq']) }}
),

fit_sample as (
    select
        *,
        case outcome when 'naive' then own_reward else reward_to_go end as reward,
        exposures * case outcome when 'naive' then naive_level else dq_level end as past_reward
    from units
    cross join outcomes
)

select * from ({{ spillover.least_squares(
    'fit_sample', keys + ['outcome'], features + ['past_reward'], outcome='reward', weight='1 / exposures'
) }}) as fit

union all

-- If the baseline is fitted on the days of history themselves, a coefficient for history would overfit, so it is set to
-- 1. The same goes for an experiment without history, where every level is 0.
select
    without_history.*,
    1 as coefficient_{{ features | length + 1 }}
from {{ ref('int_spillover__baseline').render() }} as without_history
inner join {{ ref('int_spillover__slices').render() }} as slices on without_history.slice_number = slices.slice_number
where slices.slice_kind = 'history' or slices.past_slice_number is null
