{# Raise it when the columns or the meaning of the stored tables change, and migrate the older versions. #}
{% macro format_version() %}{{ return(4) }}{% endmacro %}


{# Each stored model, with the column by which its days are replaced. The last is the ledger of the other two. #}
{% macro stored_models() %}
    {{ return({
        'int_spillover__creator_days': 'session_day',
        'int_spillover__session_lengths': 'session_day',
        'int_spillover__log_days': 'day_number',
    }) }}
{% endmacro %}


{# A key for the ledger, whose day may be null. #}
{% macro day_key(day) -%}
    coalesce({{ spillover.day_number(day) }}, -1000000000)
{%- endmacro %}


{# A hash of everything that the sums depend on. Raise the leading 1 if the sums ever come to mean something else. #}
{% macro fingerprint(settings) %}
    {% set parts = [
        1, spillover.input_relation('impressions') | trim,
        settings.columns | dictsort | rejectattr(0, 'eq', 'log_date') | list,
        settings.gap_minutes | float, settings.timezone, settings.trajectory, settings.objective, settings.discount,
        settings.horizon, settings.holdout_share if settings.needs_holdout else none,
    ] %}
    {% for named in [settings.metrics, settings.features, settings.session_segments] %}
        {% do parts.append(named | map(attribute='value') | list) %}
    {% endfor %}
    {{ return(local_md5(tojson(parts))) }}
{% endmacro %}


{#
    The fingerprint without the metrics and the holdout. Days can be added up only if they share it. Metrics and the
    holdout may change over time, so the ledger records those for each day.
#}
{% macro basis(settings) %}
    {{ return(spillover.fingerprint(dict(settings, metrics=[], needs_holdout=false))) }}
{% endmacro %}


{#
    A stored metric's column is named by a hash of its expression. So adding, removing or renaming a metric does not
    affect the columns of the others.
#}
{% macro stored_name(column, metric) %}
    {{ return(column ~ '_' ~ local_md5(metric.value | string)[:8]) }}
{% endmacro %}


{# The ledger's entry for the share of viewers that a day's sums keep apart. #}
{% macro stored_holdout(settings) -%}
    {{ spillover.text_literal(spillover.double_literal(settings.holdout_share) if settings.needs_holdout else none) }}
{%- endmacro %}


{# What the ledger counts of a day's sums, of its rows in the log, and of each metric. #}
{% macro ledger_counts() %}{{ return(['sum_rows', 'sum_sessions', 'sum_impressions', 'length_rows']) }}{% endmacro %}

{% macro log_counts(settings) %}
    {{ return(spillover.flaw_columns(dict(settings, metrics=[])) + [
        'log_rows', 'ghost_rows', 'left_out_rows', 'session_rows', 'carried_in_rows', 'carried_out_rows',
        'placeholder_rows', 'resumed_sessions', 'handed_sessions',
    ]) }}
{% endmacro %}

{% macro ledger_metric_columns() %}
    {{ return(['null_reward', 'non_finite_reward'] + spillover.reward_statistics() | list) }}
{% endmacro %}
