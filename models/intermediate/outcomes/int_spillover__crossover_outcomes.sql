{%- set settings = spillover.settings() %}
{%- set keys = 'experiment_number, slice_number, metric_number, creator_id' %}
{%- set outcomes = ref('int_spillover__history_outcomes' if settings.needs_history else 'int_spillover__outcomes') %}
{{ config(enabled=settings.has_crossover) }}

{%- if spillover.scope(settings).experiments | selectattr('swap_every_days') | list %}

-- In a crossover, Y is that of the days in the first period's arm less that of the swapped days.
select
    {{ keys }},
    {%- for outcome in spillover.outcome_columns(settings) %}
    {{ spillover.without_rounding('sum(arm_sign * ' ~ outcome ~ ')', 'sum(abs(' ~ outcome ~ '))') }} as {{ outcome }},
    {%- endfor %}
    sum(exposures) as exposures
from {{ outcomes }}
group by {{ keys }}

{%- else %}

-- A table of experiments always has this step, though none of them may be a crossover.
select {{ ([keys] + spillover.outcome_columns(settings) + ['exposures']) | join(', ') }} from {{ outcomes }}

{%- endif %}
