{#
    CTEs that end in spillover_matched: the events that have an impression, with its time as moment_us. If it is by the
    creator whom the event names, is_by_creator is true.
    Views and events share one sorted timeline, as a join on a range of times is quadratic for a heavy viewer.
#}
{% macro match_events(given, sums=[]) -%}
{%- set reading, columns, event_columns = given.reading, given.columns, given.event_columns -%}
{%- set gap = (given.gap_minutes * 60000000) | round | int -%}
{%- set view_at = 'case when not is_event then at_us end' -%}
{%- set view_until = 'case when ended_us > at_us then ended_us when not is_event then at_us end' -%}
{%- set frame = 'range between unbounded preceding and current row' -%}
{%- set event_text = spillover.as_text(event_columns.event_at) -%}
{{ reading.ctes }},

spillover_events as {{ spillover.inlined() }} (
    select * from {{ given.events }}
),

spillover_timeline as (
    select
        {{ reading.viewer }} as viewer,
        {{ reading.creator }} as creator,
        {{ reading.micros }} as at_us,
        {{ spillover.epoch_micros('(' ~ columns.ended_at ~ ')') if columns.ended_at else spillover.as_bigint('null') }}
            as ended_us,
        {%- for item in sums %}
        {{ spillover.as_double('null') }} as amount_{{ item.number }},
        {%- endfor %}
        false as is_event
    from {{ reading.source }}
    union all
    select
        {{ spillover.as_text(event_columns.viewer_id) }} as viewer,
        {{ spillover.as_text(event_columns.creator_id or 'null') }} as creator,
        {#- The type is told from the value's text. That works on every engine, and also when `events` is a CTE. #}
        case
            when length({{ event_text }}) <= 10 then {{ spillover.raise_error(spillover.text_literal(
                'spillover: event_columns.event_at has no time of day, so no view can be found for an event. '
                ~ 'Give a timestamp, not a date such as '
            ) ~ ' || ' ~ event_text) }}
            else {{ spillover.epoch_micros('(' ~ event_columns.event_at ~ ')') }}
        end as at_us,
        {{ spillover.as_bigint('null') }} as ended_us,
        {%- for item in sums %}
        {{ spillover.as_double(item.value) }} as amount_{{ item.number }},
        {%- endfor %}
        true as is_event
    from spillover_events
),

spillover_placed as (
    select
        spillover_timeline.*,
        {%- if event_columns.creator_id %}
        {%- set own = 'over (partition by viewer, creator order by at_us' %}
        case
            when creator is null then null
            when at_us - max({{ view_until }}) {{ own }} {{ frame }}) <= {{ gap }}
                then max({{ view_at }}) {{ own }} {{ frame }})
            when min({{ view_at }}) {{ own }} desc {{ frame }}) - at_us <= {{ gap }}
                then min({{ view_at }}) {{ own }} desc {{ frame }})
        end as creators_view_us,
        {%- else %}
        {{ spillover.as_bigint('null') }} as creators_view_us,
        {%- endif %}
        case
            when at_us - max({{ view_until }}) over (partition by viewer order by at_us {{ frame }}) <= {{ gap }}
                then max({{ view_at }}) over (partition by viewer order by at_us {{ frame }})
        end as latest_view_us
    from spillover_timeline
    where viewer is not null and at_us is not null
),

spillover_matched as (
    select
        spillover_placed.*,
        coalesce(creators_view_us, latest_view_us) as moment_us,
        creators_view_us is not null as is_by_creator
    from spillover_placed
    where is_event and coalesce(creators_view_us, latest_view_us) is not null
)
{%- endmacro %}


{% macro read_event_arguments(caller_name, log, events, columns, event_columns, gap_minutes) %}
    {% set key = caller_name ~ ': ' %}
    {% set columns = spillover.expect_log_columns(key ~ 'columns', columns) %}
    {{ return({
        'reading': spillover.log_reading(spillover.expect_table(key ~ 'log', log), columns),
        'columns': columns,
        'events': spillover.expect_table(key ~ 'events', events),
        'event_columns': spillover.read_column_mapping(
            key ~ 'event_columns', event_columns, ['viewer_id', 'event_at'], ['creator_id']
        ),
        'gap_minutes': spillover.expect_number(key ~ 'gap_minutes', gap_minutes, 0.02, 525600),
    }) }}
{% endmacro %}
