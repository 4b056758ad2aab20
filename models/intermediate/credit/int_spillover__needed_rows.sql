{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}

select
    {{ spillover.stamp(settings) }}
    *
from {{ ref('int_spillover__timed_rows') }}
where {{ spillover.reads_days(settings, spillover.read_plan(settings).days) }}
