{%- set settings = spillover.settings() %}
{{ config(enabled=settings.viewer_level_days is not none, materialized='view') }}
{%- set start = spillover.day_number('experiments.start_day') %}

-- depends_on: {{ ref('int_spillover__viewer_days') }}
-- The days before an experiment's start that have rows for its viewer levels. Without a start there are none.
with counted as (
    select
        experiments.experiment_number,
        count(*) as level_days
    from {{ ref('stg_spillover__experiments').render() }} as experiments
    cross join {{ ref('int_spillover__viewer_ledger').render() }} as days
    where
        days.impressions > 0
        and {{ spillover.day_number('days.log_day') }}
        between {{ start }} - {{ spillover.level_window(settings)[0] }} and {{ start }} - 1
    group by experiments.experiment_number
)

select
    experiments.experiment_number,
    coalesce(counted.level_days, 0) as level_days
from {{ ref('stg_spillover__experiments').render() }} as experiments
left join counted on experiments.experiment_number = counted.experiment_number
