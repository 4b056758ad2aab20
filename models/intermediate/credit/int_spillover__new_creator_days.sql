{{- spillover.build_in_batches() }}
{%- set settings = spillover.settings() %}
{%- set plan = spillover.read_plan(settings) %}
-- depends_on: {{ ref(settings.chains.sessions[-1]) }}

-- The creator sums of the days that this run computes. Only an exposure, a creator's first impression in a session,
-- earns credit; every impression adds its own reward.
with credited as (
    select
        *,
        creator_id as logged_creator_id,
        -- Every measure is finite here, and a product is faster than a `case` for each.
        {{ spillover.as_double('case when is_exposure then 1 else 0 end') }} as exposure
    from {{ ref(settings.chains.credit[-1]) }}
),

sums as (
    select
        session_day,
        is_holdout,
        {%- for segment in settings.session_segments %}
        session_segment_{{ segment.number }} as segment_{{ segment.number }},
        {%- endfor %}
        {{ spillover.as_text('logged_creator_id') }} as creator_id,
        {{ spillover.count_where('counts_session') }} as sessions,
        {{ spillover.count_where('shown = 1') }} as impressions,
        {{ spillover.count_where('is_exposure') }} as exposures,
        {{ spillover.count_where('is_exposure and steps = 0') }} as openings,
        sum(exposure * steps) as steps,
        {%- for feature in spillover.numbered('feature', settings.features) + spillover.level_columns(settings) %}
        sum(exposure * {{ feature }}) as {{ feature }},
        {%- endfor %}
        {%- for metric in settings.metrics %}
        {%- set size = '(abs(reward_' ~ metric.number ~ ') + 1e-100)' %}
        sum(reward_{{ metric.number }}) as own_reward_{{ metric.number }},
        sum(exposure * reward_to_go_{{ metric.number }}) as reward_to_go_{{ metric.number }},
        sum(exposure * spent_{{ metric.number }}) as spent_{{ metric.number }},
        max(abs(reward_{{ metric.number }})) as largest_reward_{{ metric.number }},
        sum(abs(reward_{{ metric.number }})) as absolute_reward_{{ metric.number }},
        -- PostgreSQL raises an error where a square underflows.
        sum({{ size }} * {{ size }}) as squared_reward_{{ metric.number }},
        {{ spillover.count_where('reward_' ~ metric.number ~ ' <> 0') }} as nonzero_rewards_{{ metric.number }},
        {%- endfor %}
        sum({{ spillover.as_double('credited_steps') }}) as credited_steps
    from credited
    group by
        {%- for segment in settings.session_segments %}
        session_segment_{{ segment.number }},
        {%- endfor %}
        session_day, is_holdout, logged_creator_id
)

select
    {{ spillover.stamp(settings) }}
    *,
    {{ spillover.text_literal(plan.fingerprint) }} as fingerprint
from sums
where {{ spillover.in_spans('session_day', plan.days) }}
