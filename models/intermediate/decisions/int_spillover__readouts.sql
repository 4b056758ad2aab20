{%- do spillover.is_switched_off() %}
{%- set yesterday = spillover.numbered_day(spillover.day_number('experiments.read_on') ~ ' - 1') %}

-- A stop stands, since the arms change once a team acts on it. Only a later `do not launch` replaces a `launch`, and
-- no look is believed while the latest cannot be trusted.
with decisions as (
    select
        *,
        decision in ('launch', 'do not launch', 'no evidence') as is_decided,
        row_number() over (
            partition by experiment_number, arm
            order by
                case
                    when is_latest and decision = 'do not trust' then 1
                    when decision = 'do not launch' then 2
                    when decision = 'launch' then 3
                    when is_latest then 4
                    else 5
                end,
                look_day
        ) as place
    from {{ ref('int_spillover__look_decisions') }}
)

select
    looks.{{ (spillover.look_columns() + spillover.added_columns()) | reject('eq', 'standing') | join(', looks.') }},
    replace(standings.standing, 'few_creators', 'untrusted') as standing,
    decisions.decision,
    case
        when decisions.is_latest then decisions.reason
        else
            'The look of ' || {{ spillover.as_text('decisions.look_day') }} || ' stands. ' || decisions.reason
    end as decision_reason,
    case when decisions.is_decided then decisions.look_day end as decided_on,
    {%- for column in ['cure_setting', 'cure_value', 'cure'] %}
    decisions.{{ column }} as decision_{{ column }},
    {%- endfor %}
    {%- for column in spillover.decided_columns() %}
    deciding.{{ column | replace('decided_', '') }} as {{ column }},
    {%- endfor %}
    experiments.{{ spillover.design_columns() | join(', experiments.') }},
    experiments.experiment_number,
    experiments.first_day,
    experiments.days_left,
    definitions.definition,
    definitions.is_reopened,
    case
        when experiments.is_scheduled then 'scheduled'
        when experiments.days_left > 0 then 'running'
        when experiments.planned_end_day is null and experiments.last_day >= {{ yesterday }} then 'running'
        else 'over'
    end as status,
    {{ spillover.count_where("coalesce(decisions.decision, looks.verdict) = 'do not trust'") }}
        over (partition by looks.experiment_number)
    = 0 as is_trusted
from {{ ref('int_spillover__looks').render() }} as looks
inner join {{ ref('int_spillover__experiments').render() }} as experiments
    on looks.experiment_number = experiments.experiment_number
inner join {{ ref('stg_spillover__definitions').render() }} as definitions
    on looks.experiment_number = definitions.experiment_number
left join decisions
    on looks.experiment_number = decisions.experiment_number and looks.arm = decisions.arm and decisions.place = 1
left join {{ ref('int_spillover__looks').render() }} as deciding
    on
        decisions.is_decided
        and decisions.experiment_number = deciding.experiment_number
        and decisions.slice_number = deciding.slice_number
        and looks.arm = deciding.arm
        and looks.metric = deciding.metric
left join {{ ref('int_spillover__standings').render() }} as standings
    on
        decisions.experiment_number = standings.experiment_number
        and decisions.slice_number = standings.slice_number
        and looks.arm = standings.arm
        and looks.metric = standings.metric
where looks.is_latest
