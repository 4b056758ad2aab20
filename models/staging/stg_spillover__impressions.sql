{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set columns = settings.columns %}
{%- set is_shown = 'coalesce(cast(' ~ columns.shown ~ ' as boolean), true)' if columns.shown %}

select
    true as {{ spillover.stamp_name(settings, model.name) }},
    {%- for metric in settings.metrics %}
    {%- set reward = spillover.as_double(metric.value) %}
    {{ 'case when ' ~ is_shown ~ ' then ' ~ reward ~ ' end' if columns.shown else reward }}
        as reward_{{ metric.number }},
    {%- endfor %}
    {%- for feature in settings.features %}
    {{ spillover.as_double(feature.value) }} as feature_{{ feature.number }},
    {%- endfor %}
    {%- for segment in settings.session_segments %}
    {{ spillover.as_text(segment.value) }} as segment_{{ segment.number }},
    {%- endfor %}
    {%- for arm in settings.logged_arms %}
    {{ spillover.fold_name(arm) }} as logged_arm_{{ loop.index }},
    {%- endfor %}
    {%- for share in settings.log_inputs %}
    {{ spillover.as_double(share) }} as share_input_{{ loop.index }},
    {%- endfor %}
    {%- if columns.shown %}
    case when {{ is_shown }} then 1 else 0 end as shown,
    {%- endif %}
    {%- if columns.session_id %}
    {{ spillover.as_text(columns.session_id) }} as session_id,
    {%- endif %}
    {%- if columns.position %}
    -- Puts nulls last on every engine; BigQuery allows no `nulls last` in a range frame.
    coalesce({{ spillover.as_double(columns.position) }}, 1e300) as tie_position,
    {%- endif %}
    {%- if columns.ended_at %}
    {{ columns.ended_at }} as ended_at,
    {%- endif %}
    {%- if columns.log_date %}
    cast({{ columns.log_date }} as date) as log_date,
    {%- endif %}
    {%- if columns.impression_id %}
    {{ columns.impression_id }} as impression_id,
    {{ spillover.as_text(columns.viewer_id) }} as viewer_id,
    {{ spillover.as_text(columns.creator_id) }} as creator_id,
    {%- else %}
    -- Ids keep their type until they are summed, since integers sort faster than text.
    {{ columns.viewer_id }} as viewer_id,
    {{ columns.creator_id }} as creator_id,
    {%- endif %}
    {{ columns.viewed_at }} as viewed_at
from {{ spillover.input_relation('impressions') }}
