{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set features = spillover.numbered('feature', settings.features) %}

with outcomes as ({{ spillover.literal_column('outcome', 'text', ['naive', 'dq']) }}
),

units as (
    select
        enrollment.experiment_number,
        totals.slice_number,
        totals.slice_kind,
        totals.fit_slice_number,
        totals.metric_number,
        totals.centre,
        sums.creator_id,
        'creator' as unit,
        {%- for feature in features %}
        sums.{{ feature }},
        {%- endfor %}
        {{ spillover.as_double('sums.exposures') }} as exposures,
        sums.impressions,
        sums.steps,
        sums.credited_steps,
        {{ spillover.pick('sums.spent', 'totals.metric_number', settings.metrics) }} as spent,
        {{ spillover.pick('sums.own_reward', 'totals.metric_number', settings.metrics) }} as own_reward,
        {{ spillover.pick('sums.reward_to_go', 'totals.metric_number', settings.metrics) }} as reward_to_go
    from {{ ref('int_spillover__enrollment') }} as enrollment
    inner join {{ ref('stg_spillover__experiments') }} as experiments
        on enrollment.experiment_number = experiments.experiment_number
    inner join {{ ref('int_spillover__slice_totals') }} as totals on experiments.period_number = totals.period_number
    inner join {{ ref('int_spillover__slice_sums') }} as sums
        on totals.slice_number = sums.slice_number and enrollment.creator_id = sums.creator_id
    where enrollment.status = 'enrolled' and totals.denominator_number is null

    {%- if settings.per_impression %}
    union all
    select
        log.experiment_number,
        totals.slice_number,
        totals.slice_kind,
        totals.fit_slice_number,
        totals.metric_number,
        totals.centre,
        log.creator_id,
        log.unit,
        {%- for feature in features %}
        log.{{ feature }},
        {%- endfor %}
        1 as exposures,
        1 as impressions,
        log.steps,
        log.uncut_credited_steps as credited_steps,
        {{ spillover.pick('log.spent', 'totals.metric_number', settings.metrics) }} as spent,
        {{ spillover.pick('log.reward', 'totals.metric_number', settings.metrics) }} as own_reward,
        {{ spillover.pick('log.uncut_reward_to_go', 'totals.metric_number', settings.metrics) }} as reward_to_go
    from {{ ref('int_spillover__experiment_steps') }} as log
    inner join {{ ref('int_spillover__slice_totals') }} as totals on log.slice_number = totals.slice_number
    where
        log.unit = 'impression'
        and (log.status = 'enrolled' or log.slice_kind = 'history')
        and totals.denominator_number is null
    {%- endif %}
)

select
    units.experiment_number,
    units.slice_number,
    units.slice_kind,
    units.fit_slice_number,
    units.metric_number,
    units.creator_id,
    units.unit,
    units.{{ spillover.baseline_features(settings) | join(', units.') }},
    outcomes.outcome,
    case outcomes.outcome
        when 'naive' then {{ spillover.centred('units.own_reward', 'units.centre', 'units.impressions') }}
        else {{ spillover.centred('units.reward_to_go', 'units.centre', 'units.credited_steps') }}
    end as reward
from units
cross join outcomes
