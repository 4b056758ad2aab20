{%- set settings = spillover.settings() %}
{%- set is_too_many = 'lost_days > ' ~ settings.thresholds.missing_day_share ~ ' * days_so_far + 1e-9' %}

with days as (
    select
        missing.*,
        missing.stalled_day between missing.last_present + 1 and {{ spillover.day_number('experiments.final_day') }}
            as is_stalled,
        -- A crossover counts its swaps from the start, which therefore stays.
        case
            when
                missing.lost_days > 0 and experiments.swap_every_days is null
                and missing.first_present > {{ spillover.day_number('experiments.start_day') }}
                and (missing.days_not_arrived = 0 or {{ is_too_many }})
                then 'start'
            when missing.days_not_arrived > 0 and missing.first_present is not null then 'end'
        end as cure_setting
    from {{ ref('int_spillover__missing_days').render() }} as missing
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on missing.experiment_number = experiments.experiment_number
)

{%- set advice %}
    case
        when cure_setting = 'start'
            then 'They are the first days, so the result covers only the later ones. {cure}, or restore them.'
        when is_stalled
            then
                'The log stops partway through {subject}, so the experiment is still running. Wait for the rest of '
                || 'that day to load.'
                || case when cure_setting = 'end' then ' {cure} if no more is coming.' else '' end
        when cure_setting = 'end'
            then 'Nothing has arrived after {subject}, so the experiment is still running. {cure} if it ended then.'
        when lost_days > 0
            then 'The result covers only the other days. Restore the missing ones, and compute them again.'
        else 'None has arrived, so the experiment is still running. Check its dates.'
    end
{%- endset %}

select
    experiment_number,
    {{ spillover.finding(
        "'missing_days'", 'lost_days + days_not_arrived', 'lost_days + days_not_arrived',
        subject=spillover.numbered_day('case when is_stalled then stalled_day else last_present end'),
        severity='case when ' ~ is_too_many ~ " then 'error' end", advice=advice, cure_setting='cure_setting',
        cure_value=spillover.numbered_day(
            "case cure_setting when 'start' then first_present when 'end' then last_present end"
        )
    ) }}
from days
union all
select
    experiments.experiment_number,
    {{ spillover.finding(
        "'before_planned_end'", 'experiments.days_left - days.days_awaited', subject='experiments.planned_end_day'
    ) }}
from {{ ref('int_spillover__experiments').render() }} as experiments
inner join days on experiments.experiment_number = days.experiment_number
where experiments.planned_end_day is not null and not experiments.is_sequential
union all
select
    experiment_number,
    {{ spillover.finding("'invalid_design'", 1, subject='problem') }}
from {{ ref('stg_spillover__definitions') }}
where status = 'invalid'
union all
select
    experiment_number,
    {{ spillover.finding("'doubtful_definition'", 1, subject='caution') }}
from {{ ref('stg_spillover__definitions') }}
where caution is not null
union all
select
    experiment_number,
    {{ spillover.finding(
        "'changed_definition'", 1, cure_setting="'spillover_reopen'", cure_value="'[' || experiment || ']'"
    ) }}
from {{ ref('stg_spillover__definitions') }}
where status = 'changed'
{%- if settings.archive %}
union all
select
    definitions.experiment_number,
    {{ spillover.finding(
        "'changed_inputs'",
        spillover.divide('listed.listed_creators - definitions.closed_creators', 'definitions.closed_creators'),
        'listed.listed_creators', subject='definitions.closed_creators',
        cure_setting="'spillover_reopen'", cure_value="'[' || definitions.experiment || ']'"
    ) }}
from {{ ref('stg_spillover__definitions').render() }} as definitions
inner join {{ ref('int_spillover__listed_creators').render() }} as listed
    on definitions.experiment_number = listed.experiment_number
where listed.listed_creators > definitions.closed_creators
{%- endif %}
