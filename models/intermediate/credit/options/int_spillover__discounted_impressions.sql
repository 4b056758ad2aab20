{%- set settings = spillover.settings() %}
{%- set discount = spillover.as_double(settings.discount) %}
{{ config(enabled=settings.objective in ['discounted', 'finite_horizon'], materialized='view') }}

with numbered as (
    select
        *,
        {{ spillover.step(settings) }} as steps
    from {{ ref('int_spillover__unique_impressions') }}
)

select
    {{ spillover.stamp(settings) }}
    {%- for reward in spillover.numbered('reward', settings.metrics) %}
    {%- if settings.objective == 'discounted' %}
    -- A discount below 1e-30 is 0, since PostgreSQL raises an error where others underflow.
    case when steps * ln({{ discount }}) > -69 then {{ reward }} * power({{ discount }}, steps) else 0 end
    {%- else %}
    case when steps < {{ settings.horizon }} then {{ reward }} else 0 end
    {%- endif %} as {{ reward }},
    {%- endfor %}
    {%- for column in spillover.numbered('feature', settings.features) + spillover.label_columns(settings)
        + spillover.impression_columns(settings) %}
    {{ column }},
    {%- endfor %}
    shown,
    is_exposure,
    counts_session
from numbered
