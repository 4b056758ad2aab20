{%- if target.type == 'duckdb' %}{{ config(materialized='spillover_batched_table') }}{% endif %}
{%- set settings = spillover.settings() %}
{%- set parts = ref('int_spillover__session_parts') %}
{%- set first_day = spillover.planned_first_day(settings, parts) %}
{%- set grain = ['session_day', 'is_holdout'] + spillover.numbered('segment', settings.session_segments) %}

with log_rows as (
    {{ spillover.log_rows(settings, ref('stg_spillover__impressions'), first_day, spillover.in_batch('log')) }}
),

parts as (
    select * from {{ parts }}
    where
        {{ spillover.within_days('session_day', spillover.date_literal(first_day), spillover.date_literal(none)) }}
        and {{ spillover.in_batch('parts') }}
),

session_steps as ({{ spillover.session_steps(settings, 'log_rows', 'parts', is_batch=true) }}),

-- Every measure is finite here, and a product is faster than a `case` for each.
flagged as (
    select
        *,
        {{ spillover.as_double('case when is_exposure then 1 else 0 end') }} as exposure
    from session_steps
)

select
    {{ grain | join(', ') }},
    {{ spillover.as_text('flagged.creator_id') }} as creator_id,
    {{ spillover.count_where('counts_session') }} as sessions,
    count(*) as impressions,
    {{ spillover.count_where('is_exposure') }} as exposures,
    sum(flagged.exposure * {{ spillover.as_double('flagged.steps') }}) as steps,
    sum({{ spillover.as_double('credited_steps') }}) as credited_steps,
    {%- for feature in spillover.numbered('feature', settings.features) %}
    sum(flagged.exposure * {{ feature }}) as {{ feature }},
    {%- endfor %}
    {%- for metric in settings.metrics %}
    sum(reward_{{ metric.number }}) as own_reward_{{ metric.number }},
    sum(flagged.exposure * reward_to_go_{{ metric.number }}) as reward_to_go_{{ metric.number }},
    sum(flagged.exposure * spent_{{ metric.number }}) as spent_{{ metric.number }},
    {%- endfor %}
    '{{ spillover.fingerprint(settings) }}' as fingerprint
from flagged
group by {{ grain | join(', ') }}, flagged.creator_id

{%- if first_day %}

union all

select * from {{ spillover.stored_relation('int_spillover__creator_days') }}
where session_day < {{ spillover.date_literal(first_day) }} and {{ spillover.in_batch('stored') }}
{%- endif %}
