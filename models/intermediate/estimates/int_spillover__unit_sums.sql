{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}

-- The sums R, G, S, T and n of each enrolled creator, for each metric and each slice of the experiment.
select
    enrolment.experiment_number,
    slices.slice_number,
    slices.slice_kind,
    slices.fit_slice_number,
    metrics.metric_number,
    sums.creator_id,
    {%- if settings.needs_history %}
    sums.past_slice_number,
    {%- endif %}
    {%- for time in ['', 'past_'] if settings.needs_history or not time %}
    {%- for column in spillover.metric_sums(settings) %}
    {{ spillover.pick('sums.' ~ time ~ column, 'metrics.metric_number', settings.metrics) }} as {{ time ~ column }},
    {%- endfor %}
    {%- for column in ['steps'] + spillover.shared_features(settings) %}
    sums.{{ time ~ column }},
    {%- endfor %}
    {{ spillover.as_double('sums.' ~ time ~ 'exposures') }} as {{ time }}exposures,
    {%- endfor %}
    sums.arm_sign
from {{ ref('int_spillover__enrolment').render() }} as enrolment
inner join {{ ref('int_spillover__experiments').render() }} as experiments
    on enrolment.experiment_number = experiments.experiment_number
inner join {{ ref('int_spillover__slices').render() }} as slices on experiments.period_number = slices.period_number
inner join {{ ref(settings.chains.sums[-1]).render() }} as sums
    on slices.slice_number = sums.slice_number and enrolment.creator_id = sums.creator_id
inner join {{ ref('stg_spillover__experiment_metrics').render() }} as metrics
    on enrolment.experiment_number = metrics.experiment_number
where enrolment.status = 'enrolled' and sums.arm_sign <> 0 and not (metrics.is_ratio or metrics.is_per_creator)
