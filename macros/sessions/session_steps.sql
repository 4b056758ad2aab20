{#
    One row per impression, with its step, whether it is an exposure, and for each metric the reward, the reward
    spent before it and the reward to go. The viewer and the session's start only widen the sorts, so they are opt-in.
#}
{% macro session_steps(settings, log_rows, parts, with_viewer=false, is_batch=false) %}
{%- set session = ['session_key', 'session_day'] + (['is_holdout'] if settings.needs_holdout else [])
    + (['viewer_id', 'started_at'] if with_viewer else []) %}
{%- set identity = spillover.identity_columns(settings) %}
{%- set carried = spillover.carried_columns(settings) %}
{%- set features = spillover.numbered('feature', settings.features) %}
{%- set segments = spillover.numbered('segment', settings.session_segments) %}
with credited as ({{ spillover.credit_impressions(settings, log_rows, parts, session, is_batch) }})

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
