{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{%- set uncut = 'uncut_' if settings.objective == 'average' %}
{{ config(enabled=settings.needs_impressions) }}

-- Some estimators need single impressions, which the stored sums do not keep. For them, every run credits all needed
-- days again.
with {{ spillover.replay_models(settings, settings.chains.log_to_credit, scope.needed_days) }}

select
    session_key,
    session_day,
    is_holdout,
    viewer_id,
    creator_id,
    {%- for column in spillover.measure_columns(settings) + spillover.numbered('logged_arm', settings.logged_arms)
        + spillover.numbered('share_input', settings.log_inputs) + spillover.level_columns(settings) %}
    {{ column }},
    {%- endfor %}
    {%- for segment in spillover.numbered('segment', settings.session_segments) %}
    session_{{ segment }} as {{ segment }},
    {%- endfor %}
    {%- for metric in settings.metrics %}
    spent_{{ metric.number }},
    {{ uncut }}reward_to_go_{{ metric.number }} as uncut_reward_to_go_{{ metric.number }},
    {%- endfor %}
    {{ uncut }}credited_steps as uncut_credited_steps,
    steps,
    is_exposure,
    counts_session
from {{ settings.chains.credit[-1] }}
where {{ spillover.in_spans('session_day', scope.needed_days) }}
