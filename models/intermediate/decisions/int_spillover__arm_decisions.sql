{%- set settings = spillover.settings() %}

with by_look as (
    select
        {%- for standing in ['untrusted', 'few_creators', 'worse', 'breached', 'unproven', 'better', 'open'] %}
        {{ spillover.count_where("standing = '" ~ standing ~ "'") }} > 0 as has_{{ standing }},
        {%- endfor %}
        max(sessions) as sessions,
        max(last_day) as look_day,
        experiment_number,
        comparison_number,
        slice_number,
        is_latest,
        arm
    from {{ ref('int_spillover__standings') }}
    group by experiment_number, comparison_number, slice_number, is_latest, arm
),

situations as (
    select
        by_look.*,
        slices.counted_days,
        experiments.days_left > 0 or not by_look.is_latest as goes_on,
        case
            when experiments.is_scheduled then 'scheduled'
            when has_untrusted or has_few_creators then 'do not trust'
            when experiments.days_left > 0 and not experiments.is_sequential then 'too soon'
            when experiments.days_left > 0 and by_look.sessions = 0 then 'no day yet'
            when has_worse or has_breached then 'do not launch'
            when has_open and not has_better then 'undecided'
            when has_unproven then 'open guardrail'
            when slices.counted_days < experiments.min_days then 'too few days'
            else 'launch'
        end as situation
    from by_look
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on by_look.experiment_number = experiments.experiment_number
    inner join {{ ref('int_spillover__slices').render() }} as slices on by_look.slice_number = slices.slice_number
),

-- A stop stands, since the arms change once a team acts on it. Only a later `do not launch` replaces a `launch`, and
-- no look is believed while the latest cannot be trusted.
ranked as (
    select
        *,
        max(case when is_latest then situation end) over (partition by comparison_number) as latest_situation,
        row_number() over (
            partition by comparison_number
            order by
                case
                    when is_latest and situation = 'do not trust' then 1
                    when situation = 'do not launch' then 2
                    when situation = 'launch' then 3
                    when is_latest then 4
                    else 5
                end,
                look_day
        ) as place
    from situations
),

decisions as (
    select
        experiment_number,
        comparison_number,
        slice_number,
        arm,
        look_day,
        counted_days,
        is_latest,
        situation,
        case
            when situation in ('launch', 'do not launch', 'do not trust') then situation
            when situation in ('undecided', 'open guardrail', 'too few days') and not goes_on then 'no evidence'
            else 'keep running'
        end as decision,
        case when not is_latest then situation = latest_situation end as is_still_supported,
        {{ spillover.count_where("situation = 'launch'") }} over (partition by experiment_number) as launches
    from ranked
    where place = 1
)
{%- if spillover.has_arm_pairs(settings) %},

launched as (
    select
        decisions.*,
        count(*) over (partition by decisions.experiment_number) - 1 as rivals
    from decisions
    inner join {{ ref('stg_spillover__comparisons').render() }} as comparisons
        on decisions.comparison_number = comparisons.comparison_number
    where decisions.decision = 'launch' and comparisons.arm_number is not null
),

duels as (
    select
        launched.comparison_number,
        pairs.other_arm,
        {{ spillover.count_where("pairs.standing = 'better'") }} as wins,
        {{ spillover.count_where("pairs.standing = 'worse'") }} as losses
    from {{ ref('int_spillover__arm_pairs').render() }} as pairs
    inner join launched on pairs.experiment_number = launched.experiment_number and pairs.arm = launched.arm
    inner join launched as opponents
        on pairs.experiment_number = opponents.experiment_number and pairs.other_arm = opponents.arm
    group by launched.comparison_number, pairs.other_arm
),

-- The best arm is better than each other launched arm on a goal, and worse on none.
contests as (
    select
        launched.comparison_number,
        {{ spillover.count_where('duels.wins > 0 and duels.losses = 0') }} = max(launched.rivals) as is_best,
        {{ spillover.comma_list('case when duels.wins + duels.losses = 0 then duels.other_arm end') }} as tied_with,
        {{ spillover.comma_list('case when duels.losses > 0 then duels.other_arm end') }} as beaten_by
    from launched
    left join duels on launched.comparison_number = duels.comparison_number
    group by launched.comparison_number
)
{%- else %},

-- There is one treated arm at most. A target is a mixture of arms, and no rival of it.
contests as (
    select
        comparison_number,
        true as is_best,
        {{ spillover.text_literal(none) }} as tied_with,
        {{ spillover.text_literal(none) }} as beaten_by
    from {{ ref('stg_spillover__comparisons') }}
    where arm_number is not null
)
{%- endif %}

select
    decisions.*,
    case when decisions.decision in ('launch', 'do not launch', 'no evidence') then decisions.look_day end
        as decided_on,
    decisions.decision = 'launch' and coalesce(contests.is_best, decisions.launches = 1) as is_best,
    contests.tied_with,
    contests.beaten_by
from decisions
left join contests on decisions.comparison_number = contests.comparison_number
