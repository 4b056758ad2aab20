{%- set settings = spillover.settings() %}
{{ config(enabled=settings.has_activity) }}

-- Each creator's sums X over their counted days, the number d of those days, and their sums H in the days of history.
with slices as (
    select
        experiments.experiment_number,
        slices.slice_number,
        slices.slice_kind,
        slices.past_slice_number,
        slices.slice_day
    from {{ ref('int_spillover__experiments').render() }} as experiments
    inner join {{ ref('int_spillover__slices').render() }} as slices on experiments.period_number = slices.period_number
    where
        experiments.has_activity
        and (slices.slice_kind in ('total', 'day') or slices.slice_number = slices.past_slice_number)
),

slice_days as (
    select
        slices.experiment_number,
        slices.slice_number,
        slices.slice_kind,
        calendar.day,
        calendar.day_number
    from slices
    inner join {{ ref('int_spillover__calendar').render() }} as calendar
        on slices.experiment_number = calendar.experiment_number
    where
        calendar.counts_activity
        and case when slices.slice_kind = 'history' then calendar.is_history else calendar.is_analysed end
        and coalesce(calendar.day <= slices.slice_day, true)
),

enrolled as (
    select
        enrolment.experiment_number,
        enrolment.creator_id,
        {{ 'joined.enrolment_day' if settings.has_enrolment else spillover.no_time() }} as enrolment_day
    from {{ ref('int_spillover__enrolment').render() }} as enrolment
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on enrolment.experiment_number = experiments.experiment_number
    {%- if settings.has_enrolment %}
    inner join {{ ref('int_spillover__enrolment_days').render() }} as joined
        on enrolment.experiment_number = joined.experiment_number and enrolment.creator_id = joined.creator_id
    {%- endif %}
    where enrolment.status = 'enrolled' and experiments.has_activity
),

enrolment_days as (
    select distinct
        experiment_number,
        enrolment_day
    from enrolled
),

counted_days as (
    select
        enrolment_days.experiment_number,
        enrolment_days.enrolment_day,
        slice_days.slice_number,
        count(*) as days
    from enrolment_days
    inner join slice_days on enrolment_days.experiment_number = slice_days.experiment_number
    where slice_days.slice_kind <> 'history' and enrolment_days.enrolment_day <= slice_days.day_number
    group by enrolment_days.experiment_number, enrolment_days.enrolment_day, slice_days.slice_number
),

-- Every enrolled creator counts, whether or not they have a row, as soon as they have a counted day.
counted as (
    select
        enrolled.creator_id,
        counted_days.slice_number,
        counted_days.days
    from enrolled
    inner join counted_days
        on
            enrolled.experiment_number = counted_days.experiment_number
            and enrolled.enrolment_day = counted_days.enrolment_day
),

sums as (
    select
        slice_days.slice_number,
        {%- for metric in settings.creator_metrics %}
        sum(activity.activity_{{ metric.number }}) as activity_{{ metric.number }},
        {%- endfor %}
        activity.creator_id
    from {{ ref('int_spillover__activity_totals').render() }} as activity
    inner join slice_days on activity.activity_day = slice_days.day and activity.creator_id is not null
    {%- if settings.has_enrolment %}
    left join enrolled
        on slice_days.experiment_number = enrolled.experiment_number and activity.creator_id = enrolled.creator_id
    where slice_days.slice_kind = 'history' or coalesce(slice_days.day_number >= enrolled.enrolment_day, true)
    {%- endif %}
    group by slice_days.slice_number, activity.creator_id
),

-- Creators who have rows but do not count stay, with 0 days, for the checks of ids.
matched as (
    select
        coalesce(counted.slice_number, sums.slice_number) as slice_number,
        coalesce(counted.creator_id, sums.creator_id) as creator_id,
        {%- for metric in settings.creator_metrics %}
        coalesce(sums.activity_{{ metric.number }}, 0) as activity_{{ metric.number }},
        {%- endfor %}
        coalesce(counted.days, 0) as days,
        sums.creator_id is not null as has_rows
    from counted
    full outer join sums on counted.slice_number = sums.slice_number and counted.creator_id = sums.creator_id
)

select
    slices.experiment_number,
    slices.slice_kind,
    {%- for metric in settings.creator_metrics %}
    {{ 'coalesce(past.activity_' ~ metric.number ~ ', 0)' if settings.needs_history else 0 }}
        as past_activity_{{ metric.number }},
    {%- endfor %}
    matched.*
from matched
inner join slices on matched.slice_number = slices.slice_number
{%- if settings.needs_history %}
left join sums as past on slices.past_slice_number = past.slice_number and matched.creator_id = past.creator_id
{%- endif %}
where slices.slice_kind = 'total' or matched.days > 0
