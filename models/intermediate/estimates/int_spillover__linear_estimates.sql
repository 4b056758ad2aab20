{%- set settings = spillover.settings() %}
{%- set estimators = spillover.estimator_catalog().items() | selectattr('1.outcome') | list %}
{%- set names = [] %}
{%- for name, _ in estimators %}{% do names.append({'name': name}) %}{% endfor %}

with weighted as (
    select
        weights.*,
        outcomes.slice_number,
        outcomes.metric_number,
        outcomes.naive,
        outcomes.naive_dr,
        outcomes.naive_dr_without_history,
        outcomes.dq,
        outcomes.dq_dr,
        outcomes.dq_dr_without_history
    from {{ ref('int_spillover__outcomes') }} as outcomes
    inner join {{ ref('int_spillover__weights') }} as weights
        on outcomes.experiment_number = weights.experiment_number and outcomes.creator_id = weights.creator_id
),

segmented as (
    select
        weighted.*,
        0 as creator_segment_number,
        {{ spillover.text_literal(none) }} as creator_segment_value
    from weighted
    {%- for segment in settings.creator_segments %}
    union all
    select
        weighted.*,
        {{ segment.number }} as creator_segment_number,
        weighted.segment_{{ segment.number }} as creator_segment_value
    from weighted
    inner join {{ ref('int_spillover__slices') }} as slices on weighted.slice_number = slices.slice_number
    where slices.slice_kind = 'total'
    {%- endfor %}
),

sums as (
    select
        comparison_number,
        slice_number,
        metric_number,
        creator_segment_number,
        creator_segment_value,
        {%- for name, estimator in estimators %}
        {%- set variance = 'difference_variance * power(' ~ estimator.outcome ~ ', 2)' %}
        sum(weight * {{ estimator.outcome }}) as total_{{ name }},
        sum({{ variance }}) as variance_{{ name }},
        sum(power({{ variance }}, 2)) as squared_variance_{{ name }},
        {%- endfor %}
        sum(difference_variance * power(naive_dr_without_history, 2)) as without_history_naive_dr,
        sum(difference_variance * power(dq_dr_without_history, 2)) as without_history_dq_dr,
        avg(smallest_share) as smallest_share,
        count(*) as creators
    from segmented
    group by comparison_number, slice_number, metric_number, creator_segment_number, creator_segment_value
),

estimators as ({{ spillover.estimator_rows(names) }}
)

{%- set variance = spillover.pick_estimator('variance', 'estimator', names) %}
{%- set adjusted = [{'name': 'naive_dr'}, {'name': 'dq_dr'}] %}

select
    sums.comparison_number,
    sums.slice_number,
    sums.metric_number,
    sums.creator_segment_number,
    sums.creator_segment_value,
    estimators.estimator,
    sums.creators,
    sums.smallest_share,
    {{ spillover.pick_estimator('total', 'estimator', names) }} / totals.divisor as estimate,
    {{ variance }} / power(totals.divisor, 2) as variance,
    {{ spillover.divide(
        'power(' ~ variance ~ ', 2)', spillover.pick_estimator('squared_variance', 'estimator', names)
    ) }} as effective_creators,
    1 - {{ spillover.divide(
        spillover.pick_estimator('without_history', 'estimator', adjusted),
        "case estimator when 'naive_dr' then variance_naive when 'dq_dr' then variance_dq end"
    ) }} as variance_removed,
    1 - {{ spillover.divide(
        variance, spillover.pick_estimator('without_history', 'estimator', adjusted)
    ) }} as history_variance_removed
from sums
inner join {{ ref('int_spillover__slice_totals') }} as totals
    on sums.slice_number = totals.slice_number and sums.metric_number = totals.metric_number
cross join estimators
