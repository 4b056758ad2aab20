{#
    Each viewer's rows summed into parts: buckets of time no longer than the session gap. A part never spans two
    sessions, so sessions can be found among the parts without sorting the log.
#}
{% macro session_parts(settings, log_rows) %}
{%- set columns = settings.columns %}
{%- set stream = ['viewer_id'] + (['session_id'] if columns.session_id else []) %}
{%- set grain = stream + spillover.bucket_columns(settings) %}
{%- set in_order = 'partition by ' ~ stream | join(', ') ~ ' order by bucket' %}
with parts as (
    select
        {{ grain | join(', ') }},
        min(viewed_at_us) as first_at,
        max(viewed_at_us) as last_at,
        {%- if columns.ended_at %}
        max(case when ended_at_us > viewed_at_us then ended_at_us else viewed_at_us end) as busy_until,
        {%- endif %}
        {%- for column in spillover.measure_columns(settings) %}
        {{ spillover.count_where(column ~ ' is null') }} as null_{{ column }},
        {{ spillover.count_where('not ' ~ spillover.is_finite(column)) }} as non_finite_{{ column }},
        {%- endfor %}
        {{ spillover.count_where('creator_id is null') }} as null_creators,
        count(*) as log_rows
    from {{ log_rows }}
    {{ spillover.group_by_first(grain) }}
),

gaps as (
    select
        parts.*,
        first_at - {% if columns.ended_at -%}
            max(busy_until) over ({{ in_order }} rows between unbounded preceding and 1 preceding)
        {%- else -%}
            lag(last_at) over ({{ in_order }})
        {%- endif %} as gap
    from parts
),

started as (
    select
        gaps.*,
        case when viewer_id is not null and bucket is not null then max(case
            when gap is null or (gap > {{ (settings.gap_minutes * 60000000) | round | int }}{{ ' and session_id is null' if columns.session_id }})
                then first_at
        end) over ({{ in_order }} rows between unbounded preceding and current row) end as started_at
    from gaps
),

dated as (
    select started.*, {{ spillover.local_day(settings, 'started_at') }} as start_day
    from started
)

{%- set trajectory = spillover.trajectory_columns(settings) %}
{%- set whole = 'over (partition by ' ~ trajectory | join(', ') ~ ')' %}
select
    {{ stream | join(', ') }},
    bucket,
    {{ spillover.session_key(trajectory) }} as session_key,
    {{ 'started_at' if settings.trajectory == 'session' else 'min(started_at) ' ~ whole }} as started_at,
    {{ 'min(start_day) ' ~ whole if settings.trajectory == 'viewer' else 'start_day' }} as session_day,
    {{ spillover.bucket_day(settings) }} as log_day,
    {{ spillover.is_held_out(settings) }} as is_holdout,
    first_at,
    last_at,
    {%- for column in spillover.measure_columns(settings) %}
    null_{{ column }},
    non_finite_{{ column }},
    {%- endfor %}
    null_creators,
    log_rows
from dated
{% endmacro %}


{# A trajectory is a set of whole sessions. Past this point the models call it a session. #}
{% macro trajectory_columns(settings) %}
    {% if settings.trajectory == 'viewer_day' %}
        {{ return(['viewer_id', 'start_day']) }}
    {% elif settings.trajectory == 'viewer' %}
        {% set experiment = settings.experiments[0] %}
        {% set phase %}
            case
                when start_day is null then 0
                when start_day < {{ spillover.date_literal(experiment.history_start) }} then 1
                when start_day < {{ spillover.date_literal(experiment.start) }} then 2
                when start_day > {{ spillover.date_literal(experiment.end) }} then 4
                else 3
            end
        {% endset %}
        {{ return(['viewer_id', phase]) }}
    {% elif settings.columns.session_id %}
        {{ return([spillover.as_text('viewer_id') ~ ' || ' ~ spillover.null_safe('session_id'),
            'length(' ~ spillover.as_text('viewer_id') ~ ')', 'started_at']) }}
    {% endif %}
    {{ return(['viewer_id', 'started_at']) }}
{% endmacro %}


{% macro is_held_out(settings) -%}
    {%- if settings.needs_holdout -%}
        {{ spillover.portable_hash("'holdout:' || " ~ spillover.as_text('viewer_id')) }}
            < {{ '%.17e' % (settings.holdout_share * spillover.hash_modulus()) }}
    {%- else -%}
        false
    {%- endif -%}
{%- endmacro %}
