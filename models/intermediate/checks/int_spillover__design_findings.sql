{%- set settings = spillover.settings() %}
{%- set is_too_many = spillover.has_lost_too_many(settings.thresholds) %}

with experiments as (
    select * from {{ ref('int_spillover__experiments') }}
    where not is_dry_run
),

counts as (
    select
        experiment_number,
        {{ spillover.count_where("log_status = 'present'") }} as present_days,
        {{ spillover.count_where("log_status = 'lost'") }} as lost_days,
        {{ spillover.count_where("log_status = 'awaited' and is_over") }} as days_not_arrived,
        {{ spillover.count_where("log_status in ('lost', 'awaited') and is_over and log_rows > 0") }} as thin_days,
        min(case when log_status = 'present' then day end) as first_present,
        max(case when log_status = 'present' then day end) as last_present,
        min(case when log_status = 'lost' then day end) as first_lost,
        min(case when log_status = 'awaited' and is_stalled then day end) as stalled_day,
        {{ spillover.day_list("case when log_status = 'lost' then day end") }} as which_lost
    from {{ ref('int_spillover__calendar') }}
    group by experiment_number
),

days as (
    select
        experiments.experiment_number,
        counts.present_days,
        counts.thin_days,
        coalesce(counts.lost_days, 0) as lost_days,
        coalesce(counts.lost_days + counts.days_not_arrived, 0) as missing_days,
        counts.thin_days > 0 and experiments.history_days is null as may_be_quiet,
        counts.first_present,
        counts.last_present,
        counts.stalled_day,
        counts.which_lost,
        -- A crossover counts its swaps from the start, which therefore stays.
        case
            when
                counts.first_lost < counts.first_present and experiments.swap_every_days is null
                and (counts.days_not_arrived = 0 or {{ is_too_many }})
                then 'start'
            when counts.days_not_arrived > 0 and counts.first_present is not null then 'end'
        end as cure_setting
    from experiments
    left join counts on experiments.experiment_number = counts.experiment_number
    where coalesce(experiments.start_day, experiments.planned_end_day) is not null
)

{%- set advice %}
    case
        when cure_setting = 'start'
            then 'Its first days have few or no rows ({subject}). {cure}, or restore them.'
        when stalled_day is not null
            then
                'The log stops partway through {subject}, so the experiment is still running. Wait for the rest of '
                || 'that day to load.'
                || case when cure_setting = 'end' then ' {cure} if no more is coming.' else '' end
        when cure_setting = 'end'
            then
                case when thin_days > 0 then 'Little' else 'Nothing' end
                || ' has arrived after {subject}, so the experiment is still running. {cure} if it ended then.'
        when lost_days > 0
            then
                'They have few or no rows ({subject}), and the result has only what is there. Restore them and '
                || 'compute them again, or list them in skip_days.'
        else 'None has arrived, so the experiment is still running. Check its dates.'
    end || case when may_be_quiet and stalled_day is null then {{ spillover.quiet_weekday_advice() }} else '' end
{%- endset %}
{%- set subject %}
    case
        when cure_setting = 'start' then which_lost
        else coalesce(
            {{ spillover.as_text("coalesce(stalled_day, case when cure_setting = 'end' then last_present end)") }},
            which_lost
        )
    end
{%- endset %}

select
    experiment_number,
    {{ spillover.finding(
        "'missing_days'", 'missing_days', 'missing_days', subject=subject, advice=advice, cure_setting='cure_setting',
        cure_value="case cure_setting when 'start' then first_present when 'end' then last_present end",
        severity='case when ' ~ is_too_many ~ " then 'error' end",
        by_moved_limit=spillover.has_lost_too_many(spillover.read_thresholds({})) ~ ' and not ' ~ is_too_many
    ) }}
from days
union all
select
    experiment_number,
    {{ spillover.finding("'before_planned_end'", 'days_left - days_awaited', subject='planned_end_day') }}
from experiments
where planned_end_day is not null and not is_sequential
union all
select
    experiment_number,
    {{ spillover.finding("'invalid_design'", 1, subject='problem') }}
from {{ ref('stg_spillover__definitions') }}
where status = 'invalid'
union all
select
    definitions.experiment_number,
    {{ spillover.finding(
        "'doubtful_definition'", 1,
        subject="trim(coalesce(caution, '') || coalesce(" ~ spillover.joined_text(
            ' The goals of this experiment leave out a guardrail of spillover_goals, so its harm is not checked: ',
            ['dropped_guardrails'], '. Add it to the goals. If leaving it out is meant, give it the goal null, or ',
            'in a table of metrics the `better` ignore.'
        ) ~ ", ''))"
    ) }}
from {{ ref('stg_spillover__definitions').render() }} as definitions
left join experiments on definitions.experiment_number = experiments.experiment_number
where definitions.caution is not null or experiments.dropped_guardrails is not null
