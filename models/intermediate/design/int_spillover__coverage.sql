{%- set settings = spillover.settings() %}

with units as (
    select
        enrolment.experiment_number,
        sums.slice_number,
        sums.creator_id,
        sum(sums.impressions) as all_impressions,
        {{ spillover.sum_where('sums.arm_sign <> 0', 'sums.impressions') }} as impressions,
        {{ spillover.sum_where('sums.arm_sign <> 0', 'sums.exposures') }} as exposures
    from {{ ref('int_spillover__enrolment').render() }} as enrolment
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on enrolment.experiment_number = experiments.experiment_number
    inner join {{ ref('int_spillover__slices').render() }} as slices on experiments.period_number = slices.period_number
    inner join {{ ref('int_spillover__slice_sums').render() }} as sums
        on slices.slice_number = sums.slice_number and enrolment.creator_id = sums.creator_id
    {%- if settings.has_enrolment %}
    -- An earlier look knows nothing of the creators who were assigned after it.
    left join {{ ref('int_spillover__enrolment_days').render() }} as enrolled
        on enrolment.experiment_number = enrolled.experiment_number and enrolment.creator_id = enrolled.creator_id
    {%- endif %}
    where
        enrolment.status = 'enrolled'
        {%- if settings.has_enrolment %}
        {%- set look_day = spillover.day_number('slices.slice_day') %}
        and coalesce(sums.arm_sign <> 0 or enrolled.assigned_day <= {{ look_day }}, true)
        {%- endif %}
        and slices.is_look
    group by enrolment.experiment_number, sums.slice_number, sums.creator_id
    {%- if settings.per_impression %}
    union all
    select
        experiment_number,
        slice_number,
        creator_id,
        1 as all_impressions,
        1 as impressions,
        1 as exposures
    from {{ ref('int_spillover__experiment_impressions') }}
    where unit = 'impression' and slice_kind = 'total' and status = 'enrolled'
    {%- endif %}
),

exposed as (
    select
        experiment_number,
        slice_number,
        count({{ 'distinct ' if settings.per_impression }}case when exposures > 0 then creator_id end) as creators,
        sum(all_impressions) as all_impressions,
        sum(impressions) as impressions,
        sum(exposures) as exposures,
        sum(power({{ spillover.as_double('exposures') }}, 2)) as squared_exposures
    from units
    group by experiment_number, slice_number
)

select
    experiments.experiment_number,
    totals.slice_number,
    totals.slice_kind,
    coalesce(exposed.creators, 0) as creators,
    {{ spillover.divide('coalesce(exposed.impressions, 0)', 'totals.impressions') }} as enrolled_share,
    -- A launch reaches all impressions of all creators, or with launch_to: enrolled those of the enrolled ones. They
    -- are assumed to respond like the impressions in the test.
    {{ spillover.divide(
        "case when experiments.launch_to = 'enrolled' then exposed.all_impressions else totals.creator_impressions end",
        'exposed.impressions'
    ) }} as launch_factor,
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
