{#
    One row per impression, with its step, whether it is an exposure, and for each metric the reward, the reward
    spent before it and the reward to go. The viewer and the session's start only widen the sorts, so they are opt-in.
#}
{% macro session_steps(settings, log_rows, parts, with_viewer=false) %}
{%- set session = ['session_key', 'session_day'] + (['is_holdout'] if settings.needs_holdout else [])
    + (['viewer_id', 'started_at'] if with_viewer else []) %}
{%- set identity = ['creator_id'] + spillover.moment_columns(settings) + spillover.tie_breakers(settings) %}
{%- set carried = spillover.carried_columns(settings) %}
{%- set features = spillover.numbered('feature', settings.features) %}
{%- set segments = spillover.numbered('segment', settings.session_segments) %}
with placed as (
    select
        {%- for column in spillover.measure_columns(settings) %}
        case when {{ spillover.is_finite(column) }} then {{ column }} end as {{ column }},
        {%- endfor %}
        parts.{{ session | join(', parts.') }},
        log_rows.{{ (identity + carried) | join(', log_rows.') }}
    from {{ log_rows }} as log_rows
    inner join {{ parts }} as parts
        on log_rows.viewer_id = parts.viewer_id
            and {{ spillover.time_bucket(settings, 'log_rows.viewed_at_us') }} = parts.bucket
            {%- if settings.columns.session_id %}
            and {{ spillover.null_safe('log_rows.session_id') }} = {{ spillover.null_safe('parts.session_id') }}
            {%- endif %}
),

impressions as ({{ spillover.unique_impressions(settings, 'placed', session + identity) }}),

valued as (
    select
        {%- for reward in spillover.numbered('reward', settings.metrics) %}
        {{ spillover.objective_reward(settings, 'coalesce(' ~ reward ~ ', 0)') }} as {{ reward }},
        {%- endfor %}
        {%- for feature in features %}
        coalesce({{ feature }}, 0) as {{ feature }},
        {%- endfor %}
        {{ 'true as ' if settings.objective == 'average' }}is_exposure,
        {{ (session + identity + carried) | join(', ') }}
    from impressions
),

credited as (
    {%- if settings.objective == 'average' %}
    {{ spillover.credit_next_steps(settings, 'valued') }}
    {%- else %}
    {{ spillover.credit_rest_of_session(settings, 'valued') }}
    {%- endif %}
)

select
    {%- for metric in settings.metrics %}
    reward_{{ metric.number }},
    spent_{{ metric.number }},
    reward_to_go_{{ metric.number }},
    {{ 'uncut_' if settings.objective == 'average' }}reward_to_go_{{ metric.number }} as uncut_reward_to_go_{{ metric.number }},
    {%- endfor %}
    {%- for segment in segments %}
    min(case when steps = 0 then {{ segment }} end) over (partition by session_key) as {{ segment }},
    {%- endfor %}
    {%- if settings.objective == 'average' %}
    credited_steps,
    uncut_credited_steps,
    {%- else %}
    0 as credited_steps,
    0 as uncut_credited_steps,
    {%- endif %}
    {%- if not settings.needs_holdout %}
    false as is_holdout,
    {%- endif %}
    steps,
    is_exposure,
    counts_session,
    {{ (session + identity + features + carried | reject('in', segments) | list) | join(', ') }}
from credited
{% endmacro %}


{# The steps of the whole log, whatever a daily run has stored. #}
{% macro all_steps(settings, staged) %}
with all_rows as {{ spillover.inlined() }} ({{ spillover.log_rows(settings, staged) }}),

all_parts as ({{ spillover.session_parts(settings, 'all_rows') }})

select * from ({{ spillover.session_steps(settings, 'all_rows', 'all_parts', with_viewer=true) }}) as every_step
{% endmacro %}
