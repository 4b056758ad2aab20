{%- set settings = spillover.settings() %}
{{ config(enabled=settings.by_day) }}

with horizons as ({{ spillover.literal_rows(
    {'horizon': 'text', 'multiple': 'integer'}, [['planned end', none], ['twice', 2], ['four times', 4]]
) }}
),

-- A day that waits only for the activity is among the days so far as well as the days left.
lagging as (
    select
        experiment_number,
        count(*) as days
    from {{ ref('int_spillover__calendar') }}
    where is_awaited and is_analysed and has_whole_log
    group by experiment_number
),

so_far as (
    select
        projections.days_so_far,
        projections.lasting_share,
        results.experiment_number,
        results.experiment,
        results.metric,
        results.arm,
        results.power_quantile,
        results.std_error / abs(lifts.base) as relative_error,
        coalesce(lifts.allowance, 0) as allowance,
        looks.launch_factor,
        projections.days_so_far + nullif(experiments.days_left - coalesce(lagging.days, 0), 0) as planned_days
    from {{ ref('int_spillover__projections').render() }} as projections
    inner join {{ ref('int_spillover__inference').render() }} as results
        on {{ spillover.same_result('projections', 'results', ['slice_number', 'estimator']) }}
    inner join {{ ref('int_spillover__lifts').render() }} as lifts on {{ spillover.same_slice('results', 'lifts') }}
    inner join {{ ref('int_spillover__looks').render() }} as looks
        on {{ spillover.same_result('results', 'looks', []) }} and looks.is_latest
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on results.experiment_number = experiments.experiment_number
    left join lagging on results.experiment_number = lagging.experiment_number
    where projections.estimator = 'dq_dr' and lifts.base is not null
),

-- Beyond its planned end, the days are those of a new test of the same kind, at its last look.
ahead as (
    select
        so_far.*,
        horizons.horizon,
        coalesce(horizons.multiple * so_far.days_so_far, so_far.planned_days) as days,
        {{ spillover.look_alpha(settings, 'horizons.multiple * so_far.days_so_far < so_far.planned_days') }}
            as look_alpha,
        {{ spillover.look_alpha(settings, 'false') }} as last_alpha
    from so_far
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on so_far.experiment_number = experiments.experiment_number
    cross join horizons
    where coalesce(horizons.multiple * so_far.days_so_far, 0) <> coalesce(so_far.planned_days, 0)
),

sized as (
    select
        *,
        (power_quantile - {{ spillover.normal_quantile('look_alpha / 2') }}) * relative_error as noise_at_look,
        (power_quantile - {{ spillover.normal_quantile('last_alpha / 2') }}) * relative_error as noise_at_end
    from ahead
)

select
    experiment,
    metric,
    arm,
    {{ spillover.as_bigint('days') }} as days,
    noise_at_look * {{ spillover.error_after('days') }} + allowance as detectable_lift,
    horizon,
    launch_factor * (noise_at_look * {{ spillover.error_after('days') }} + allowance) as detectable_launch_lift,
    {{ spillover.as_bigint('days_so_far') }} as days_so_far,
    -- More days help if four times as many take a fifth or more off the detectable lift.
    noise_at_end * {{ spillover.error_after('4 * days_so_far') }} + allowance <= 0.8 * (noise_at_end + allowance)
        as more_days_help
from sized
