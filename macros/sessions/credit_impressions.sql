{#
    The log's rows without duplicates, each with its session's `session` columns from `parts`, its step, whether it is
    an exposure, and its rewards: its own, those spent before it and those to go.
#}
{% macro credit_impressions(settings, log_rows, parts, session, is_batch) %}
    {{ return(adapter.dispatch('credit_impressions', 'spillover')(settings, log_rows, parts, session, is_batch)) }}
{% endmacro %}


{% macro default__credit_impressions(settings, log_rows, parts, session, is_batch) %}
    with placed as ({{ spillover.place_rows(settings, log_rows, parts, session) }})

    select * from ({{ spillover.credit_in_windows(settings, 'placed', session) }}) as windowed
{% endmacro %}


{# Lists take more memory than sorts, so they are kept to a batch of the log. #}
{% macro duckdb__credit_impressions(settings, log_rows, parts, session, is_batch) %}
    {%- if is_batch and settings.batch_rows and settings.objective == 'total' -%}
        {{ spillover.credit_in_lists(settings, log_rows, parts, session) }}
    {%- else -%}
        {{ spillover.default__credit_impressions(settings, log_rows, parts, session, is_batch) }}
    {%- endif -%}
{% endmacro %}


{# The log's rows with `part_columns` of their session part. A measure that is not finite counts as missing. #}
{% macro place_rows(settings, log_rows, parts, part_columns) %}
    select
        {%- for column in spillover.row_columns(settings) %}
        {% if column in spillover.measure_columns(settings) -%}
            case when {{ spillover.is_finite(column) }} then {{ column }} end as {{ column }},
        {%- else -%}
            log_rows.{{ column }},
        {%- endif %}
        {%- endfor %}
        parts.{{ part_columns | join(', parts.') }}
    from {{ log_rows }} as log_rows
    inner join {{ parts }} as parts
        on log_rows.viewer_id = parts.viewer_id
            and {{ spillover.time_bucket(settings, 'log_rows.viewed_at_us') }} = parts.bucket
            {%- if settings.columns.session_id %}
            and {{ spillover.null_safe('log_rows.session_id') }} = {{ spillover.null_safe('parts.session_id') }}
            {%- endif %}
{% endmacro %}


{% macro row_columns(settings) %}
    {{ return(spillover.identity_columns(settings) + spillover.carried_columns(settings) + spillover.measure_columns(settings)) }}
{% endmacro %}


{% macro credit_in_windows(settings, placed, session) %}
    {%- set keys = session + spillover.identity_columns(settings) %}
    with impressions as ({{ spillover.unique_impressions(settings, placed, keys) }}),

    valued as (
        select
            {%- for reward in spillover.numbered('reward', settings.metrics) %}
            {{ spillover.objective_reward(settings, 'coalesce(' ~ reward ~ ', 0)') }} as {{ reward }},
            {%- endfor %}
            {%- for feature in spillover.numbered('feature', settings.features) %}
            coalesce({{ feature }}, 0) as {{ feature }},
            {%- endfor %}
            {%- if settings.objective != 'average' %}
            is_exposure,
            {%- endif %}
            {{ (keys + spillover.carried_columns(settings)) | join(', ') }}
        from impressions
    )

    {% if settings.objective == 'average' -%}
        {{ spillover.credit_next_steps(settings, 'valued') }}
    {%- else -%}
        {{ spillover.credit_rest_of_session(settings, 'valued') }}
    {%- endif %}
{% endmacro %}
