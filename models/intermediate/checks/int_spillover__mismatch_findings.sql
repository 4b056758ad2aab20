{%- set scope = spillover.scope(spillover.settings()) %}
{%- set arm_count = scope.arm_count %}
{%- set by_experiment = 'over (partition by experiment_number)' %}

-- Each test gives every enrolled unit a mass, such as 1 or its number of exposures. It then asks whether each arm holds
-- its share of the total mass.
with tests as ({{ spillover.literal_column(
    'check_name', 'text', ['sample_ratio_mismatch', 'exposed_creator_mismatch', 'exposure_mismatch', 'opening_mismatch']
) }}
),

-- What a creator gets while a crossover's arms are swapped counts for the other arm.
enrolled as (
    select
        units.*,
        experiments.unit,
        {%- for count in ['exposures', 'openings', 'exposures_beside_openings'] %}
        {{ spillover.as_double('units.' ~ count ~ ' - 2 * units.swapped_' ~ count) }} as net_{{ count }},
        {%- endfor %}
        experiments.default_arm_number
    from {{ ref('int_spillover__units').render() }} as units
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on units.experiment_number = experiments.experiment_number
    where units.status = 'enrolled' and not experiments.is_dry_run
),

-- From a creator's exposures, take off what their days of history predict, so that a few big creators do not blunt the
-- test. From their openings (exposures that open a session), take off what their exposures predict.
predicted as (
    select
        *,
        coalesce(past_exposures * sum(net_exposures * past_exposures) {{ by_experiment }} / nullif(
            sum(power({{ spillover.as_double('past_exposures') }}, 2)) {{ by_experiment }}, 0
        ), 0) as predicted_exposures,
        coalesce(net_exposures_beside_openings * sum(openings) {{ by_experiment }} / nullif(
            sum(exposures_beside_openings) {{ by_experiment }}, 0
        ), 0) as predicted_openings
    from enrolled
),

-- The assignments need not list a default arm, so the assigned units are tested among the other arms.
sized as (
    select
        predicted.*,
        tests.check_name,
        case when tests.check_name = 'sample_ratio_mismatch' then default_arm_number end as skipped_arm,
        case tests.check_name
            when 'sample_ratio_mismatch' then 1
            when 'exposed_creator_mismatch' then sign(exposures - swapped_exposures) - sign(swapped_exposures)
            when 'exposure_mismatch' then net_exposures
            else net_exposures_beside_openings
        end as plain_mass,
        case tests.check_name
            when 'exposure_mismatch'
                then {{ spillover.without_rounding('net_exposures - predicted_exposures', 'abs(net_exposures)') }}
            when 'opening_mismatch'
                then {{ spillover.without_rounding('net_openings - predicted_openings', 'abs(net_openings)') }}
        end as residual_mass,
        case when tests.check_name = 'opening_mismatch' then openings else exposures end as events
    from predicted
    cross join tests
    where tests.check_name = 'sample_ratio_mismatch' or unit = 'creator'
),

against_arms as (
    select
        sized.experiment_number,
        sized.check_name,
        sized.events,
        sized.residual_mass,
        sized.plain_mass,
        arms.arm,
        arms.arm_number,
        coalesce(sized.residual_mass, sized.plain_mass) as mass,
        case when sized.arm_number = arms.arm_number then 1 else 0 end as is_in_arm,
        {{ spillover.pick('share', 'arms.arm_number', arm_count) }}
        / (1 - coalesce({{ spillover.pick('share', 'sized.skipped_arm', arm_count) }}, 0)) as chance
    from sized
    inner join {{ ref('stg_spillover__arms').render() }} as arms on sized.experiment_number = arms.experiment_number
    where arms.is_arm and coalesce(sized.skipped_arm, 0) not in (sized.arm_number, arms.arm_number)
),

by_arm as (
    select
        experiment_number,
        check_name,
        arm,
        arm_number,
        {{ spillover.count_where('plain_mass <> 0') }} as units,
        sum(mass * (is_in_arm - chance)) as excess,
        sum(events * chance * (1 - chance)) as excess_of_a_doubling,
        sum(abs(plain_mass) * chance) / sum(abs(plain_mass)) as expected_share,
        sum(abs(plain_mass) * is_in_arm) / sum(abs(plain_mass)) as found_share,
        greatest(
            sum(mass * mass * chance * (1 - chance)),
            {{ spillover.sum_where('residual_mass is not null', 'power(mass * (is_in_arm - chance), 2)') }}
        ) as excess_variance
    from against_arms
    group by experiment_number, check_name, arm, arm_number
    having sum(abs(plain_mass)) > 0
),

-- The message names the treatment that is furthest from its share.
ranked as (
    select
        by_arm.*,
        {{ spillover.as_bigint('floor(100 * abs(excess) / nullif(excess_of_a_doubling, 0) + 0.5)') }} as shift_percent,
        row_number() over (
            partition by by_arm.experiment_number, by_arm.check_name
            order by
                case when by_arm.arm_number = experiments.control_number then 1 else 0 end,
                coalesce(power(excess, 2) / nullif(excess_variance, 0), 0) desc, by_arm.arm_number asc
        ) as place
    from by_arm
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on by_arm.experiment_number = experiments.experiment_number
),

statistics as (
    select
        experiment_number,
        check_name,
        max(units) as units,
        count(*) - 1 as degrees,
        greatest(0, coalesce(sum((1 - expected_share) * power(excess, 2) / nullif(excess_variance, 0)), 0))
            as statistic,
        max(case when place = 1 then {{ spillover.joined_text(
            ['arm'], ["case when check_name = 'opening_mismatch' then ' opened ' else ' got ' end"], ['shift_percent'],
            '% ', ["case when excess > 0 then 'more' else 'fewer' end"]
        ) }} end) as shift,
        {{ spillover.comma_list(spillover.joined_text(
            ['arm'], ' has ', [spillover.percent_text('found_share')], ' where ',
            [spillover.percent_text('expected_share')], ' was expected'
        )) }} as shares_found
    from ranked
    group by experiment_number, check_name
    having count(*) > 1
),

tested as (
    select
        *,
        {{ spillover.chi_square_tail('statistic', 'degrees', arm_count - 1) }} as p_value
    from statistics
),

days_without_openings as (
    select
        'opening_mismatch' as old_check,
        experiments.experiment_number,
        {{ spillover.old_days_remark('count(*)') }} as remark
    from {{ ref('int_spillover__experiments').render() }} as experiments
    inner join {{ ref('int_spillover__calendar').render() }} as calendar
        on experiments.experiment_number = calendar.experiment_number
    inner join {{ ref('int_spillover__checked_days').render() }} as days on calendar.day = days.log_day
    where
        not days.has_openings and experiments.unit = 'creator' and not experiments.is_dry_run
        and calendar.is_analysed
    group by experiments.experiment_number
)

select
    coalesce(tested.experiment_number, old_days.experiment_number) as experiment_number,
    {{ spillover.finding(
        "coalesce(check_name, old_check)", 'p_value', 'units',
        subject="case when check_name in ('exposure_mismatch', 'opening_mismatch') then shift else shares_found end",
        remark='old_days.remark', advice="' ' || old_days.remark"
    ) }}
from tested
full outer join days_without_openings as old_days
    on tested.experiment_number = old_days.experiment_number and tested.check_name = old_days.old_check
