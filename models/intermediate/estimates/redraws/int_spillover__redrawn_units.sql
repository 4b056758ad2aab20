{%- set settings = spillover.settings() %}
{%- set arm_count = spillover.scope(settings).arm_count %}
{%- set columns = ['comparison_number', 'slice_number', 'metric_number', 'hash_a', 'hash_b']
    + spillover.numbered('outcome', settings.redrawn_estimators) %}
{%- set unit_columns = ['hash_a', 'hash_b']
    + spillover.numbered('cumulative_share', arm_count) + spillover.numbered('weight_in_arm', arm_count) %}
{{ config(enabled=settings.needs_redraws) }}

-- A draw gives each large creator an arm,
with units as (
    select
        {%- for arm in range(1, arm_count + 1) %}
        outcomes.cumulative_share_{{ arm }},
        outcomes.weight_in_arm_{{ arm }},
        {%- endfor %}
        outcomes.{{ columns | join(', outcomes.') }}
    from {{ ref('int_spillover__redrawn_outcomes').render() }} as outcomes
    inner join {{ ref('int_spillover__large_creators').render() }} as large_creators
        on {{ spillover.same_result('outcomes', 'large_creators', ['experiment_number', 'creator_id']) }}

    union all

    -- and each pool a sign.
    select
        {%- for arm in range(1, arm_count + 1) %}
        {{ 0.5 if loop.first else 1 }} as cumulative_share_{{ arm }},
        {{ 1 if loop.first else -1 }} as weight_in_arm_{{ arm }},
        {%- endfor %}
        {{ columns | join(', ') }}
    from {{ ref('int_spillover__pools') }}
),

outcomes as (
    select
        results.batch_number,
        results.draws,
        results.place,
        units.{{ unit_columns | join(', units.') }},
        {{ spillover.pick('outcome', 'results.estimator_number', settings.redrawn_estimators) }} as outcome
    from units
    inner join {{ ref('int_spillover__redrawn_results').render() }} as results
        on {{ spillover.same_result('units', 'results', ['slice_number']) }}
)

-- One row for each unit and batch, with the unit's Y in each of the batch's results. It is 0 for a metric in which
-- the creator is not large, since there a pool stands in for them.
select
    batch_number,
    draws,
    {%- for place in range(1, spillover.redraw_sizes(settings).places + 1) %}
    {{ spillover.sum_where('place = ' ~ place, 'outcome') }} as outcome_{{ place }},
    {%- endfor %}
    {{ unit_columns | join(', ') }}
from outcomes
group by batch_number, draws, {{ unit_columns | join(', ') }}
