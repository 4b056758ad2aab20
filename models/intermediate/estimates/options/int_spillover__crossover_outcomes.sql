{%- set settings = spillover.settings() %}
{%- set keys = 'experiment_number, slice_number, metric_number, creator_id' %}
{%- set outcomes = ref(spillover.previous_model(settings.chains.outcomes)) %}
{{ config(enabled=settings.has_crossover) }}

{%- if spillover.scope(settings).experiments | selectattr('swap_every_days') | list %}

-- In a crossover, Y is the outcome of the days in the first period's arm, less the outcome of the swapped days.
select
    {{ keys }},
    {%- for outcome in spillover.outcome_columns(settings) %}
    {{ spillover.without_rounding('sum(arm_sign * ' ~ outcome ~ ')', 'sum(abs(' ~ outcome ~ '))') }} as {{ outcome }},
    {%- endfor %}
    sum(exposures) as exposures
from {{ outcomes }}
group by {{ keys }}

{%- else %}

-- A table of experiments always switches this model on. If none of them is a crossover, it only passes the outcomes on.
select {{ ([keys] + spillover.outcome_columns(settings) + ['exposures']) | join(', ') }} from {{ outcomes }}

{%- endif %}
