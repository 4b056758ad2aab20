{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{%- set arm_count = scope.arm_count %}

-- Each test gives every enrolled unit a mass, such as 1 or its number of exposures. It then asks whether each arm holds
-- its share of the total mass.
with tests as ({{ spillover.literal_column(
    'check_name', 'text', ['sample_ratio_mismatch', 'exposed_creator_mismatch', 'exposure_mismatch', 'opening_mismatch']
) }}
),

enrolled as (
    select
        units.*,
        experiments.unit,
        {%- for column in [
            'openings', 'net_exposures', 'net_exposures_beside_openings', 'exposure_mass', 'opening_mass',
        ] %}
        coalesce(masses.{{ column }}, 0) as {{ column }},
        {%- endfor %}
        experiments.default_arm_number
    from {{ ref('int_spillover__units').render() }} as units
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on units.experiment_number = experiments.experiment_number
    left join {{ ref('int_spillover__exposure_masses').render() }} as masses
        on
            units.experiment_number = masses.experiment_number and units.creator_id = masses.creator_id
            and masses.slice_kind = 'total'
    where units.status = 'enrolled' and not experiments.is_dry_run
),

-- The assignments need not list a default arm, so the assigned units are tested among the other arms.
sized as (
    select
        enrolled.*,
        tests.check_name,
        case when tests.check_name = 'sample_ratio_mismatch' then default_arm_number end as skipped_arm,
        case tests.check_name
            when 'sample_ratio_mismatch' then 1
            when 'exposed_creator_mismatch' then sign(exposures - swapped_exposures) - sign(swapped_exposures)
            when 'exposure_mismatch' then net_exposures
            else net_exposures_beside_openings
        end as plain_mass,
        case tests.check_name
            when 'exposure_mismatch' then exposure_mass
            when 'opening_mismatch' then opening_mass
        end as residual_mass,
        case when tests.check_name = 'opening_mismatch' then openings else exposures end as events
    from enrolled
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

shifts as (
    select
        shifts.experiment_number,
        abs(shifts.exposure_shift) as exposure_shift,
        abs(shifts.opening_shift) as opening_shift,
        coalesce(abs(shifts.opening_shift) / nullif(shifts.opening_shift_std_error, 0), 0) as opening_z_score
    from {{ ref('int_spillover__shifts').render() }} as shifts
    inner join {{ ref('stg_spillover__comparisons').render() }} as comparisons
        on shifts.comparison_number = comparisons.comparison_number
    where shifts.slice_kind = 'total' and shifts.creator_segment_number = 0 and comparisons.arm_number is not null
),

-- A shift explains an excess of openings that is no larger. Only the arm with the clearest excess is asked, and any
-- other whose excess is over 3 standard errors, so that an arm without a shift cannot fail by chance.
largest_shifts as (
    select
        experiment_number,
        max(exposure_shift) as largest_shift,
        max(case when opening_shift > exposure_shift then opening_z_score else -1 end)
        >= least(3, max(opening_z_score)) as has_unexplained_openings
    from shifts
    group by experiment_number
),

-- What an allowance makes of a test that has failed. It was measured for shifts of up to 30%, with viewer levels from a
-- week or more.
judged as (
    select
        tested.*,
        largest_shifts.largest_shift,
        {{ 'levels.level_days' if settings.viewer_level_days else spillover.as_bigint(0) }} as level_days,
        case
            when check_name = 'sample_ratio_mismatch' or p_value >= {{ settings.thresholds.exposure_p_value }} then null
            when check_name <> 'opening_mismatch' and largest_shifts.largest_shift > 0.3 then 'too large'
            when experiments.shift_allowance is null
                then case when check_name <> 'opening_mismatch' or not has_unexplained_openings then 'no allowance' end
            {%- if settings.viewer_level_days %}
            when levels.level_days < 7 then 'weak levels'
            {%- endif %}
            when check_name = 'opening_mismatch' and largest_shifts.has_unexplained_openings then 'unexplained'
            else 'excused'
        end as shift_rule
    from tested
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on tested.experiment_number = experiments.experiment_number
    left join largest_shifts on tested.experiment_number = largest_shifts.experiment_number
    {%- if settings.viewer_level_days %}
    left join {{ ref('int_spillover__level_days').render() }} as levels
        on tested.experiment_number = levels.experiment_number
    {%- endif %}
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
    coalesce(judged.experiment_number, old_days.experiment_number) as experiment_number,
    {{ spillover.finding(
        "coalesce(check_name, old_check)", 'p_value', 'units',
        subject="case when check_name in ('exposure_mismatch', 'opening_mismatch') then shift else shares_found end",
        threshold="case when shift_rule = 'excused' then 0 end",
        remark='coalesce(old_days.remark, ' ~ spillover.shift_excuse() ~ ')',
        advice=spillover.shift_advice(settings) ~ " || coalesce(' ' || old_days.remark, '')",
        cure_setting=spillover.shift_cure(settings, 'shift_allowance', 'spillover_columns.shown'),
        cure_value=spillover.shift_cure(settings, '0.25', '<column>')
    ) }}
from judged
full outer join days_without_openings as old_days
    on judged.experiment_number = old_days.experiment_number and judged.check_name = old_days.old_check
