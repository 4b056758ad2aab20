{%- set settings = spillover.settings() %}
{%- set past_features = spillover.baseline_features(settings, 'sums.past_') %}
{{ config(enabled=settings.needs_history, materialized='view') }}

-- A creator's level is their residual per exposure in the days of history. Adding 10 to the divisor pulls the level of
-- a rarely seen creator towards 0. A new creator has the level 0.
select
    {%- for outcome, reward in {'naive': 'own_reward', 'dq': 'reward_to_go'}.items() %}
    coalesce(
        {{ spillover.less_baseline('sums.past_' ~ reward, past_features, outcome ~ '_fit') }}
        / (sums.past_exposures + 10),
        0
    ) as {{ outcome }}_level,
    {%- endfor %}
    sums.*
from {{ ref('int_spillover__unit_sums').render() }} as sums
{{ spillover.join_fit(ref('int_spillover__baseline'), 'naive', 'sums', 'past_slice_number') }}
{{ spillover.join_fit(ref('int_spillover__baseline'), 'dq', 'sums', 'past_slice_number') }}
