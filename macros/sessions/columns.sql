{# The lists of columns that the models from the log to credit pass on. #}

{% macro measure_columns(settings) %}
    {{ return(spillover.numbered('reward', settings.metrics) + spillover.numbered('feature', settings.features)) }}
{% endmacro %}


{% macro label_columns(settings) %}
    {{ return(
        spillover.numbered('segment', settings.session_segments)
        + spillover.numbered('logged_arm', settings.logged_arms)
        + spillover.numbered('share_input', settings.log_inputs)
    ) }}
{% endmacro %}


{# Impressions that agree on these are simultaneous. #}
{% macro moment_columns(settings) %}
    {{ return(['viewed_at_us'] + (['tie_position'] if settings.columns.position else [])) }}
{% endmacro %}


{# These tell one creator's simultaneous impressions apart. #}
{% macro id_columns(settings) %}
    {{ return(['impression_id', 'session_id'] | select('in', settings.columns) | list) }}
{% endmacro %}


{# The columns that every impression carries from its session to its credit. #}
{% macro impression_columns(settings) %}
    {{ return(
        ['session_key', 'session_day', 'started_at', 'is_holdout', 'viewer_id', 'creator_id']
        + spillover.level_columns(settings) + spillover.moment_columns(settings) + spillover.id_columns(settings)
    ) }}
{% endmacro %}


{# The order of one creator's impressions. BigQuery allows no `nulls last` in a range frame. #}
{% macro impression_order(settings) -%}
    {{ spillover.moment_columns(settings) | join(', ') }}
    {%- for column in spillover.id_columns(settings) %}, {{ column }} is null, {{ column }}{% endfor %}
{%- endmacro %}


{# The counts of faulty values that the ledger keeps. #}
{% macro flaw_columns(settings) %}
    {% set flaws = ['null_creators'] %}
    {% for column in spillover.measure_columns(settings) %}
        {% do flaws.extend(['null_' ~ column, 'non_finite_' ~ column]) %}
    {% endfor %}
    {{ return(flaws) }}
{% endmacro %}


{#
    The statistics of each metric that the check of extreme values needs, each with the aggregate that combines it over
    days.
#}
{% macro reward_statistics() %}
    {{ return({'largest_reward': 'max', 'absolute_reward': 'sum', 'squared_reward': 'sum', 'nonzero_rewards': 'sum'}) }}
{% endmacro %}


{# What is known of a viewer's bucket of time before it is placed in a session. #}
{% macro bucket_columns(settings) %}
    {{ return(
        ['viewer_id', 'bucket', 'first_at', 'last_at', 'busy_until', 'log_rows', 'shown_rows']
        + (['session_id'] if settings.columns.session_id else []) + spillover.flaw_columns(settings)
    ) }}
{% endmacro %}
