{{ config(enabled=spillover.settings().by_day) }}

select * from {{ ref('int_spillover__outlook') }}
