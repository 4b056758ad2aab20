{%- set arm_count = spillover.scope(spillover.settings()).arm_count %}

with tests as ({{ spillover.literal_column(
    'check_name', 'text', ['sample_ratio_mismatch', 'exposed_creator_mismatch', 'exposure_mismatch']
) }}
),

-- What a creator gets while a crossover's arms are swapped counts for the other arm.
enrolled as (
    select
        units.*,
        experiments.unit,
        experiments.default_arm_number,
        {{ spillover.as_double('units.exposures - 2 * units.swapped_exposures') }} as net_exposures
    from {{ ref('int_spillover__units').render() }} as units
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on units.experiment_number = experiments.experiment_number
    where units.status = 'enrolled' and not experiments.is_dry_run
),

-- Exposures are tested less what the days of history predict, so that a few big creators do not blunt the test.
predicted as (
    select
        *,
        coalesce(past_exposures * sum(net_exposures * past_exposures) over (partition by experiment_number) / nullif(
            sum(power({{ spillover.as_double('past_exposures') }}, 2)) over (partition by experiment_number), 0
        ), 0) as predicted_exposures
    from enrolled
),

-- The assignments need not list a default arm, so the assigned units are tested among the other arms.
sized as (
    select
        predicted.*,
        tests.check_name,
        case when tests.check_name = 'sample_ratio_mismatch' then default_arm_number end as skipped_arm,
        case tests.check_name
            when 'exposure_mismatch' then net_exposures
            when 'exposed_creator_mismatch' then sign(exposures - swapped_exposures) - sign(swapped_exposures)
            else 1
        end as plain_mass,
        case when tests.check_name = 'exposure_mismatch' then predicted_exposures else 0 end as predicted_mass
    from predicted
    cross join tests
    where tests.check_name = 'sample_ratio_mismatch' or unit = 'creator'
),

against_arms as (
    select
        sized.experiment_number,
        sized.check_name,
        sized.exposures,
        sized.plain_mass,
        arms.arm,
        arms.arm_number,
        {{ spillover.without_rounding('plain_mass - predicted_mass', 'abs(plain_mass)') }} as mass,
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
        sum(exposures * chance * (1 - chance)) as excess_of_a_doubling,
        sum(abs(plain_mass) * chance) / sum(abs(plain_mass)) as expected_share,
        greatest(
            sum(mass * mass * chance * (1 - chance)),
            {{ spillover.sum_where("check_name = 'exposure_mismatch'", 'power(mass * (is_in_arm - chance), 2)') }}
        ) as excess_variance
    from against_arms
    group by experiment_number, check_name, arm, arm_number
    having sum(abs(plain_mass)) > 0
),

-- The message tells of the treatment that is furthest out.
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
            ['arm'], ' got ', ['shift_percent'], '% ', ["case when excess > 0 then 'more' else 'fewer' end"]
        ) }} end) as shift
    from ranked
    group by experiment_number, check_name
    having count(*) > 1
)

select
    experiment_number,
    {{ spillover.finding(
        'check_name', spillover.chi_square_tail('statistic', 'degrees', arm_count - 1), 'units', subject='shift'
    ) }}
from statistics
