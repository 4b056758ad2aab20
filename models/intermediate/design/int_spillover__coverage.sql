{%- set settings = spillover.settings() %}

with units as (
    select
        enrollment.experiment_number,
        sums.slice_number,
        sums.creator_id,
        sum(sums.impressions) as impressions,
        sum(sums.exposures) as exposures
    from {{ ref('int_spillover__enrollment').render() }} as enrollment
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on enrollment.experiment_number = experiments.experiment_number
    inner join {{ ref('int_spillover__slices').render() }} as slices on experiments.period_number = slices.period_number
    inner join {{ ref('int_spillover__slice_sums').render() }} as sums
        on slices.slice_number = sums.slice_number and enrollment.creator_id = sums.creator_id
    where enrollment.status = 'enrolled' and slices.is_look and sums.arm_sign <> 0
    group by enrollment.experiment_number, sums.slice_number, sums.creator_id
    {%- if settings.per_impression %}
    union all
    select
        experiment_number,
        slice_number,
        creator_id,
        1 as impressions,
        1 as exposures
    from {{ ref('int_spillover__experiment_steps') }}
    where unit = 'impression' and slice_kind = 'total' and status = 'enrolled'
    {%- endif %}
),

exposed as (
    select
        experiment_number,
        slice_number,
        count({{ 'distinct ' if settings.per_impression }}creator_id) as creators,
        sum(impressions) as impressions,
        sum(exposures) as exposures,
        sum(power({{ spillover.as_double('exposures') }}, 2)) as squared_exposures
    from units
    where exposures > 0
    group by experiment_number, slice_number
)

select
    experiments.experiment_number,
    totals.slice_number,
    totals.slice_kind,
    coalesce(exposed.creators, 0) as creators,
    {{ spillover.divide('coalesce(exposed.impressions, 0)', 'totals.impressions') }} as enrolled_share,
    -- A launch would reach every impression that has a creator, and they are taken to respond alike.
    {{ spillover.divide('totals.creator_impressions', 'exposed.impressions') }} as launch_factor,
    case
        when experiments.unit = 'creator'
            then
                {{ settings.horizon + 1 if settings.objective == 'average' else 1 }}
                * {{ spillover.divide('exposed.squared_exposures', 'totals.divisor * exposed.exposures') }}
    end as reach
from {{ ref('int_spillover__experiments').render() }} as experiments
inner join {{ ref('int_spillover__slice_totals').render() }} as totals
    on experiments.period_number = totals.period_number and totals.is_look and totals.metric_number = 1
left join exposed
    on experiments.experiment_number = exposed.experiment_number and totals.slice_number = exposed.slice_number
