{%- set settings = spillover.settings() %}
{%- set by_slice = 'over (partition by experiment_number, slice_number)' %}

-- Only an allowance needs the shift of each day and session segment. Each slice reads its own sums and the history's.
with sources as (
    select
        experiments.experiment_number,
        experiments.default_arm_number,
        slices.slice_number,
        slices.slice_kind,
        slices.slice_day,
        sources.slice_number as source_number,
        sources.slice_kind = 'history' as is_past
    from {{ ref('int_spillover__experiments').render() }} as experiments
    inner join {{ ref('int_spillover__slices').render() }} as slices on experiments.period_number = slices.period_number
    inner join {{ ref('int_spillover__slices').render() }} as sources on slices.period_number = sources.period_number
    where
        experiments.unit = 'creator' and not experiments.is_dry_run
        and (slices.slice_kind = 'total' or (slices.slice_kind in ('day', 'session') and shift_allowance is not null))
        and (sources.slice_number = slices.slice_number or sources.slice_kind = 'history')
),

-- In a net count, what a creator gets while a crossover's arms are swapped counts for the other arm.
counts as (
    select
        sources.experiment_number,
        sources.slice_number,
        sources.slice_kind,
        sums.creator_id,
        {%- for count in ['exposures', 'openings', 'exposures_beside_openings'] %}
        {{ spillover.as_double(spillover.sum_where('not is_past', 'abs(arm_sign) * sums.' ~ count)) }} as {{ count }},
        {{ spillover.as_double(spillover.sum_where('not is_past', 'arm_sign * sums.' ~ count)) }} as net_{{ count }},
        {%- endfor %}
        {{ spillover.sum_where('not is_past', 'abs(arm_sign) * sums.impressions') }} as impressions,
        {{ spillover.as_double(spillover.sum_where('is_past', 'sums.exposures')) }} as past_exposures
    from sources
    inner join {{ ref('int_spillover__slice_sums').render() }} as sums on sources.source_number = sums.slice_number
    inner join {{ ref('int_spillover__enrolment').render() }} as enrolment
        on
            sources.experiment_number = enrolment.experiment_number and sums.creator_id = enrolment.creator_id
            and enrolment.status = 'enrolled'
    {%- if settings.has_enrolment %}
    -- An earlier look knows nothing of the creators who were assigned after it.
    left join {{ ref('int_spillover__enrolment_days').render() }} as enrolled
        on
            enrolment.experiment_number = enrolled.experiment_number and enrolment.creator_id = enrolled.creator_id
            and sources.default_arm_number is null
    where coalesce(enrolled.assigned_day <= {{ spillover.day_number('sources.slice_day') }}, true)
    {%- endif %}
    group by sources.experiment_number, sources.slice_number, sources.slice_kind, sums.creator_id
),

-- From a creator's exposures, take off what their days of history predict, so that a few big creators do not blunt the
-- test. From their openings (exposures that open a session), take off what their exposures predict.
predicted as (
    select
        *,
        coalesce(past_exposures * sum(net_exposures * past_exposures) {{ by_slice }} / nullif(
            sum(past_exposures * past_exposures) {{ by_slice }}, 0
        ), 0) as predicted_exposures,
        coalesce(net_exposures_beside_openings * sum(openings) {{ by_slice }} / nullif(
            sum(exposures_beside_openings) {{ by_slice }}, 0
        ), 0) as predicted_openings
    from counts
)

select
    experiment_number,
    slice_number,
    slice_kind,
    creator_id,
    impressions,
    exposures,
    openings,
    net_exposures,
    net_exposures_beside_openings,
    {{ spillover.without_rounding('net_exposures - predicted_exposures', 'abs(net_exposures)') }} as exposure_mass,
    {{ spillover.without_rounding('net_openings - predicted_openings', 'abs(net_openings)') }} as opening_mass
from predicted
