{%- set settings = spillover.settings() %}
{%- set segments = spillover.numbered('segment', settings.session_segments) %}

-- A cell is one combination of day, holdout and session segments in the stored sums. These are the cells that each
-- period uses. They are chosen by day and by segment, and never by arm.
with cells as (
    select distinct {{ (['session_day', 'is_holdout'] + segments) | join(', ') }}
    from {{ ref('int_spillover__creator_days') }}
    where {{ spillover.in_spans('session_day', spillover.scope(settings).needed_days) }}
)

select
    periods.period_number,
    cells.*,
    calendar.is_history,
    calendar.has_whole_log,
    periods.baseline_fit = 'holdout' and cells.is_holdout and not calendar.is_history as is_held_out
from {{ ref('stg_spillover__experiments').render() }} as periods
inner join {{ ref('int_spillover__calendar').render() }} as calendar
    on periods.experiment_number = calendar.experiment_number
inner join cells on calendar.day = cells.session_day
{%- for segment in segments %}
left join {{ ref('stg_spillover__kept_values').render() }} as kept_{{ loop.index }}
    on
        periods.experiment_number = kept_{{ loop.index }}.experiment_number
        and kept_{{ loop.index }}.segment_number = {{ loop.index }}
        and {{ spillover.fold_name('cells.' ~ segment) }} = kept_{{ loop.index }}.value_key
{%- endfor %}
where
    periods.experiment_number = periods.period_number
    and (calendar.is_analysed or (calendar.is_history and not calendar.is_skipped))
    and periods.filtered_segments = 0
    {%- for segment in segments %}
    + case when kept_{{ loop.index }}.value_key is null then 0 else 1 end
    {%- endfor %}
