{#
    Staged rows with times as integers, from `first_day` on (with the margin that tells whether a session began
    earlier), and with all copies of an impression_id agreeing on who, what and when.
#}
{% macro log_rows(settings, staged, first_day=none, condition='true') %}
{%- do spillover.expect_timestamps(settings, staged) %}
{%- set columns = settings.columns %}
{%- set keys = ['viewer_id', 'creator_id', 'viewed_at_us']
    + (['session_id'] if columns.session_id else []) + (['tie_position'] if columns.position else []) %}
{%- set timed %}
    select
        staged.*,
        {%- if columns.ended_at %}
        {{ spillover.epoch_micros('ended_at') }} as ended_at_us,
        {%- endif %}
        {{ spillover.viewed_at_micros(settings) }} as viewed_at_us
    from {{ staged }} as staged
    where {{ condition }}
    {%- if first_day %}
        and {{ spillover.is_recent(settings, spillover.midnight(settings, first_day) - spillover.session_margin(settings)) }}
    {%- endif %}
{%- endset %}
{%- set others = ['impression_id', 'log_date'] | select('in', columns) | list + (['ended_at_us'] if columns.ended_at else [])
    + spillover.carried_columns(settings) + spillover.measure_columns(settings) %}
{%- if columns.impression_id %}
{%- set keyed %}
    select timed.*, case when viewer_id is not null and viewed_at_us is not null then impression_id end as copy_key
    from ({{ timed }}) as timed
{%- endset %}
{{ spillover.align_copies(keyed, keys, others) }}
{%- else %}
select {{ (keys + others) | join(', ') }}
from ({{ timed }}) as timed
{%- endif %}
{% endmacro %}


{% macro measure_columns(settings) %}
    {{ return(spillover.numbered('reward', settings.metrics) + spillover.numbered('feature', settings.features)) }}
{% endmacro %}


{% macro carried_columns(settings) %}
    {{ return(
        spillover.numbered('segment', settings.session_segments)
        + spillover.numbered('logged_arm', settings.logged_arms)
        + spillover.numbered('share_input', settings.log_inputs)
    ) }}
{% endmacro %}


{# Engines convert text and numbers to time silently, each in its own way and in the connection's zone. #}
{% macro expect_timestamps(settings, staged) %}
    {% for column in (adapter.get_columns_in_relation(staged) if spillover.is_building() else []) %}
        {% set name, type = column.name | lower, column.dtype | lower %}
        {% if name in ['viewed_at', 'ended_at'] and not type.startswith(('timestamp', 'datetime')) %}
            {% do spillover.refuse('spillover_columns.' ~ name, 'has the type ' ~ type
                ~ '. Give an expression that converts it to a timestamp, such as epoch_ms(time_ms) on DuckDB') %}
        {% endif %}
    {% endfor %}
{% endmacro %}
