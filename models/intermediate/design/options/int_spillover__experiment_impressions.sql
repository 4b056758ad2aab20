{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{{ config(enabled=settings.needs_impressions, materialized='view') }}

with logged as (
    select
        experiments.experiment_number,
        experiments.unit,
        experiments.control_number,
        slices.slice_number,
        slices.slice_kind,
        slices.fit_slice_number,
        log.session_key,
        log.viewer_id,
        log.steps,
        log.counts_session,
        log.uncut_credited_steps,
        {%- for column in spillover.measure_columns(settings) + spillover.numbered('spent', settings.metrics)
            + spillover.numbered('uncut_reward_to_go', settings.metrics)
            + spillover.numbered('share_input', settings.log_inputs) + spillover.level_columns(settings) %}
        log.{{ column }},
        {%- endfor %}
        {{ spillover.as_text('log.creator_id') }} as creator_id,
        (log.is_exposure or experiments.unit = 'impression') as is_exposure,
        {{ spillover.share_columns(
            scope, 'impression', 'share', 'experiments', 'experiment_number', scope.experiments
        ) }},
        {{ spillover.pick('log.logged_arm', 'experiments.logged_arm_number', settings.logged_arms)
            if settings.per_impression else spillover.text_literal(none) }} as arm_key
    from {{ ref('int_spillover__experiments').render() }} as experiments
    inner join {{ ref('int_spillover__slices').render() }} as slices on experiments.period_number = slices.period_number
    inner join {{ ref('int_spillover__cells').render() }} as cells on experiments.period_number = cells.period_number
    inner join {{ ref('int_spillover__credited_impressions').render() }} as log
        on {{ spillover.same_cell(settings, 'cells', 'log') }}
    where
        not experiments.is_dry_run
        and (
            slices.slice_kind = 'total'
            or (experiments.unit = 'impression' and slices.slice_number = slices.fit_slice_number)
        )
        and {{ spillover.in_slice('slices', 'cells') }}
)

select
    logged.*,
    arms.arm_number,
    case when arms.arm_number is null then logged.arm_key end as unknown_arm,
    case
        when logged.arm_key is null or logged.creator_id is null or arms.arm_number = 0 then 'outside'
        when arms.arm_number is null then 'unknown_arm'
        when not {{ spillover.has_valid_shares(scope, 'impression', 'logged.experiment_number') }}
            then 'invalid_probability'
        else 'enrolled'
    end as status
from logged
left join {{ ref('stg_spillover__arms').render() }} as arms
    on logged.experiment_number = arms.experiment_number and logged.arm_key = arms.arm_key
