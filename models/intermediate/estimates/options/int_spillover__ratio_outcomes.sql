{%- set settings = spillover.settings() %}
{{ config(enabled=settings.ratio_metrics | length > 0) }}

-- By the delta method, a ratio's Y is a weighted sum of its two metrics'. A plain metric is one term of weight 1.
select
    outcomes.experiment_number,
    outcomes.slice_number,
    terms.metric_number,
    outcomes.creator_id,
    {%- for outcome in spillover.outcome_columns(settings) %}
    {%- set term = 'terms.term_weight * outcomes.' ~ outcome %}
    {{ spillover.without_rounding('sum(' ~ term ~ ')', 'sum(abs(' ~ term ~ '))') }} as {{ outcome }},
    {%- endfor %}
    max(outcomes.exposures) as exposures
from {{ ref(spillover.previous_model(settings.chains.outcomes)).render() }} as outcomes
inner join {{ ref('int_spillover__metric_terms').render() }} as terms
    on outcomes.slice_number = terms.slice_number and outcomes.metric_number = terms.term
inner join {{ ref('stg_spillover__experiment_metrics').render() }} as metrics
    on outcomes.experiment_number = metrics.experiment_number and terms.metric_number = metrics.metric_number
where metrics.is_reported
group by outcomes.experiment_number, outcomes.slice_number, terms.metric_number, outcomes.creator_id
