{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{{ config(enabled=settings.has_enrolment) }}

with experiments as (
    select * from {{ ref('int_spillover__experiments') }}
    where unit = 'creator' and not is_dry_run
),

early_days as (
    select
        enrolment.experiment_number,
        min(enrolled.enrolment_day) as first_enrolment_day,
        {{ spillover.count_where('enrolled.joined_when_swapped') }} as joined_when_swapped
    from {{ ref('int_spillover__enrolment').render() }} as enrolment
    inner join {{ ref('int_spillover__enrolment_days').render() }} as enrolled
        on enrolment.experiment_number = enrolled.experiment_number and enrolment.creator_id = enrolled.creator_id
    where enrolment.status = 'enrolled'
    group by enrolment.experiment_number
),

idle_days as (
    select
        early_days.experiment_number,
        count(*) as days
    from early_days
    inner join experiments on early_days.experiment_number = experiments.experiment_number
    inner join {{ ref('int_spillover__calendar').render() }} as calendar
        on early_days.experiment_number = calendar.experiment_number
    where
        not calendar.is_skipped
        and calendar.day >= experiments.first_day and calendar.day_number < early_days.first_enrolment_day
    group by early_days.experiment_number
),

{%- set first_day = spillover.day_number('experiments.first_day') %}
{%- set start_day = spillover.day_number('experiments.start_day') %}

-- Swaps are counted from the start, so a crossover's start may move only by whole pairs of periods.
later_starts as (
    select
        experiments.experiment_number,
        experiments.swap_every_days,
        {{ spillover.day_number('coalesce(experiments.planned_end_day, experiments.last_day)') }}
        - coalesce(experiments.swap_every_days, 0) as latest_start,
        coalesce(idle_days.days, 0) as days,
        {%- set day = 'greatest(early_days.first_enrolment_day, ' ~ first_day ~ ')' %}
        {%- set cycle = '2 * experiments.swap_every_days' %}
        {{ day }} + coalesce(mod({{ cycle }} - mod({{ day }} - {{ start_day }}, {{ cycle }}), {{ cycle }}), 0)
            as later_start
    from early_days
    inner join experiments on early_days.experiment_number = experiments.experiment_number
    left join idle_days on early_days.experiment_number = idle_days.experiment_number
    where experiments.first_day is not null
),

-- With default_arm every creator counts from the start, even on the days before their assignment. This is the share of
-- the treated creators' impressions that fall on such days.
diluted as (
    select
        experiments.experiment_number,
        {{ spillover.divide(spillover.sum_where(
            spillover.day_number('sums.session_day') ~ ' < enrolled.enrolment_day', 'sums.impressions'
        ), 'sum(sums.impressions)') }} as early_share
    from experiments
    inner join {{ ref('int_spillover__enrolment').render() }} as enrolment
        on experiments.experiment_number = enrolment.experiment_number
    inner join {{ ref('int_spillover__enrolment_days').render() }} as enrolled
        on enrolment.experiment_number = enrolled.experiment_number and enrolment.creator_id = enrolled.creator_id
    inner join {{ ref('int_spillover__creator_days').render() }} as sums on enrolled.creator_id = sums.creator_id
    inner join {{ ref('int_spillover__cells').render() }} as cells
        on experiments.period_number = cells.period_number and {{ spillover.same_cell(settings, 'sums', 'cells') }}
    where
        {{ spillover.in_spans('sums.session_day', scope.needed_days) }}
        and enrolment.status = 'enrolled'
        and enrolment.arm_number <> experiments.default_arm_number
        and not cells.is_history
    group by experiments.experiment_number
),

treated as (
    select
        history.experiment_number,
        count(distinct history.creator_id) as creators
    from {{ ref('int_spillover__assignment_history').render() }} as history
    inner join experiments on history.experiment_number = experiments.experiment_number
    where history.holds_in_history and history.arm_number not in (0, experiments.control_number)
    group by history.experiment_number
)

{%- set advice %}
    case
        when later_start > latest_start
            then 'Too few whole days are left. If no view precedes an assignment, give its date alone. {cure}'
        when swap_every_days is null then '{cure}.'
        else '{cure}, which keeps the swaps in step.'
    end
{%- endset %}
{%- set assigned_at = settings.assignment_columns.assigned_at %}
{%- set as_date = spillover.text_literal('cast(' ~ assigned_at ~ ' as date)' if settings.timezone == 'UTC'
    else spillover.local_day(settings, spillover.epoch_micros(assigned_at)).split() | join(' ')) %}

select
    experiment_number,
    {{ spillover.finding(
        "'days_before_enrolment'", 'days', 'days', advice=advice,
        cure_setting="case when later_start > latest_start then 'spillover_assignment_columns.assigned_at' "
            ~ "else 'start' end",
        cure_value='case when later_start > latest_start then ' ~ as_date ~ ' else '
            ~ spillover.as_text(spillover.numbered_day('later_start')) ~ ' end'
    ) }}
from later_starts
union all
select
    experiments.experiment_number,
    {{ spillover.finding("'joined_when_swapped'", 'coalesce(joined_when_swapped, 0)', 'joined_when_swapped') }}
from experiments
left join early_days on experiments.experiment_number = early_days.experiment_number
where experiments.swap_every_days is not null and experiments.listed_arms is null
union all
select
    experiment_number,
    {{ spillover.finding("'late_assignments'", 'early_share', 'floor(100 * early_share + 0.5)') }}
from diluted
union all
select
    experiments.experiment_number,
    {{ spillover.finding(
        "'treated_history'", 'coalesce(treated.creators, 0)', 'treated.creators',
        cure_setting="case when history_start_day is null then 'baseline_fit' else 'history_days' end"
    ) }}
from experiments
left join treated on experiments.experiment_number = treated.experiment_number
where experiments.history_start_day is not null or experiments.baseline_fit = 'before'
