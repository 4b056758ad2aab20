{%- set settings = spillover.settings() %}
{{ config(enabled=settings.needs_pairs, materialized='view') }}

-- Without a pair term, as with two arms at one half, there is nothing to compute.
with weights as (
    select * from {{ ref('int_spillover__weights') }}
    where comparison_number in (
        select paired.comparison_number from {{ ref('int_spillover__weights').render() }} as paired
        where paired.sum_variance > 0
    )
),

estimators as ({{ spillover.estimator_rows(settings.pair_estimators) }}
)

select
    log.comparison_number,
    log.metric_number,
    log.term,
    estimators.estimator,
    log.session_key,
    log.creator_id,
    log.steps,
    log.is_exposure,
    case estimators.estimator
        {%- for estimator in settings.pair_estimators %}
        when '{{ estimator.name }}' then log.{{ estimator.pair_reward }}
        {%- endfor %}
    end as reward
from {{ ref('int_spillover__weighted_impressions').render() }} as log
inner join weights on log.comparison_number = weights.comparison_number and log.creator_id = weights.creator_id
cross join estimators
