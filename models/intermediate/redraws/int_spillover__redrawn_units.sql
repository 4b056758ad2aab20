{%- set settings = spillover.settings() %}
{%- set arms = range(1, spillover.scope(settings).arm_count + 1) %}
{%- set columns = ['comparison_number', 'slice_number', 'metric_number', 'hash_a', 'hash_b']
    + spillover.numbered('outcome', settings.redrawn_estimators) %}
{%- set kinds = ['total' if settings.aa_check else none, 'day' if settings.by_day else none] %}
{{ config(enabled=settings.needs_redraws) }}

with slices as (
    select slice_number from {{ ref('int_spillover__slices') }}
    where slice_kind in {{ spillover.text_list(kinds) }} {{- ' or is_look' if settings.exact_test }}
)

-- A draw gives each large creator an arm,
select
    {%- for arm in arms %}
    outcomes.cumulative_share_{{ arm }},
    outcomes.weight_in_arm_{{ arm }},
    {%- endfor %}
    outcomes.{{ columns | join(', outcomes.') }}
from {{ ref('int_spillover__redrawn_outcomes').render() }} as outcomes
inner join {{ ref('int_spillover__large_creators').render() }} as large_creators
    on {{ spillover.same_result('outcomes', 'large_creators', ['experiment_number', 'creator_id']) }}
inner join slices on outcomes.slice_number = slices.slice_number

union all

-- and each pool a sign.
select
    {%- for arm in arms %}
    {{ 0.5 if loop.first else 1 }} as cumulative_share_{{ arm }},
    {{ 1 if loop.first else -1 }} as weight_in_arm_{{ arm }},
    {%- endfor %}
    pools.{{ columns | join(', pools.') }}
from {{ ref('int_spillover__pools').render() }} as pools
inner join slices on pools.slice_number = slices.slice_number
