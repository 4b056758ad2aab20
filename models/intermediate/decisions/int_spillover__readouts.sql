{%- do spillover.is_switched_off() %}
{%- set yesterday = spillover.numbered_day(spillover.day_number('experiments.read_on') ~ ' - 1') %}
{%- set decided = spillover.decided_columns() + ['decided_allowance'] %}
{%- set of_standings = ['standing', 'latest_standing', 'is_cause'] %}
{%- set worded = [
    'reason', 'warnings', 'cure_setting', 'cure_value', 'cure', 'decision_reason', 'decision_cure_setting',
    'decision_cure_value', 'decision_cure', 'still_open',
] %}

select
    {%- for column in spillover.look_columns() + spillover.added_columns()
        if column not in decided + of_standings + worded %}
    looks.{{ column }},
    {%- endfor %}
    reasons.{{ worded | join(', reasons.') }},
    {%- for column in ['decision', 'decided_on'] + spillover.added_decision_columns() if column not in worded %}
    decisions.{{ column }},
    {%- endfor %}
    {%- for column in decided %}
    deciding.{{ column | replace('decided_', '') }} as {{ column }},
    {%- endfor %}
    replace(standings.standing, 'few_creators', 'untrusted') as standing,
    replace(latest.standing, 'few_creators', 'untrusted') as latest_standing,
    case
        when decisions.situation in ('launch', 'too few days') then standings.standing in ('better', 'safe')
        when decisions.situation = 'do not launch' then standings.standing in ('worse', 'breached')
        when decisions.situation = 'open guardrail' then standings.standing in ('better', 'unproven')
        when decisions.situation = 'undecided' then standings.standing in ('open', 'unproven')
        when decisions.situation = 'do not trust' then standings.standing in ('untrusted', 'few_creators')
        when standings.standing is not null then false
    end as is_cause,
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
inner join {{ ref('int_spillover__reasons').render() }} as reasons
    on {{ spillover.same_result('looks', 'reasons', []) }}
left join {{ ref('int_spillover__arm_decisions').render() }} as decisions
    on looks.comparison_number = decisions.comparison_number
left join {{ ref('int_spillover__looks').render() }} as deciding
    on
        {{ spillover.same_result('looks', 'deciding', []) }} and decisions.slice_number = deciding.slice_number
        and decisions.decision in ('launch', 'do not launch', 'no evidence')
left join {{ ref('int_spillover__standings').render() }} as standings
    on {{ spillover.same_result('looks', 'standings', []) }} and decisions.slice_number = standings.slice_number
left join {{ ref('int_spillover__standings').render() }} as latest
    on {{ spillover.same_result('looks', 'latest', ['slice_number']) }}
where looks.is_latest
