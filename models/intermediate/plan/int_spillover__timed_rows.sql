{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set staged = ref('stg_spillover__impressions') %}
{%- do spillover.time_types(staged, 'spillover_columns', ['viewed_at', 'ended_at']) %}
{%- set micros = spillover.epoch_micros('viewed_at') %}
{#-
    A row whose time is more than a day after its log_date would be missed by the filter on log_date in some runs. So
    that all runs agree, its time always counts as missing.
#}
{%- set is_usable = 'log_date is null or ' ~ micros ~ ' < (' ~ spillover.day_number('log_date') ~ ' + 2) * 86400000000'
    if settings.columns.log_date %}

select
    *,
    {%- if settings.columns.ended_at %}
    {{ spillover.epoch_micros('ended_at') }} as ended_at_us,
    {%- endif %}
    {%- if settings.columns.log_date %}
    case when {{ is_usable }} then {{ micros }} end as viewed_at_us,
    case when viewed_at is not null and ({{ is_usable }}) then null else log_date end as untimed_day
    {%- else %}
    {{ micros }} as viewed_at_us,
    {{ spillover.date_literal(none) }} as untimed_day
    {%- endif %}
from {{ staged }}
