{# The rows of `events` that with_events gives to no impression. #}
{% macro unmatched_events(log, events, columns={}, event_columns={}, gap_minutes=30) -%}
{%- set given = spillover.read_event_arguments('unmatched_events', log, events, columns, event_columns, gap_minutes) -%}

with {{ spillover.match_events(given) }},

spillover_found as (
    select distinct
        viewer as spillover_viewer,
        {{ spillover.null_safe('creator') }} as spillover_creator,
        at_us as spillover_at_us
    from spillover_matched
)

select spillover_events.*
from spillover_events
left join spillover_found
    on {{ spillover.as_text(given.event_columns.viewer_id) }} = spillover_viewer
    and {{ spillover.null_safe(spillover.as_text(given.event_columns.creator_id or 'null')) }} = spillover_creator
    and {{ spillover.epoch_micros('(' ~ given.event_columns.event_at ~ ')') }} = spillover_at_us
where spillover_viewer is null
{%- endmacro %}
