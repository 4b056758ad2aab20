{# Raise it when the columns or the meaning of the stored tables change, and teach migrate() the older one. #}
{% macro format_version() %}{{ return(5) }}{% endmacro %}


{# The stored sums, with the column by which their days are replaced. The last is the ledger of the other two. #}
{% macro stored_sums() %}
    {{ return({
        'int_spillover__creator_days': 'session_day',
        'int_spillover__session_lengths': 'session_day',
        'int_spillover__log_days': 'day_number',
    }) }}
{% endmacro %}


{# The same with the viewers' totals and their ledger, if viewer levels are on. #}
{% macro stored_models() %}
    {% set models = spillover.stored_sums() %}
    {% for name in ['int_spillover__viewer_days', 'int_spillover__viewer_ledger'] %}
        {% do models.update({name: 'log_day'}) if 'model.spillover.' ~ name in graph.nodes %}
    {% endfor %}
    {{ return(models) }}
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
    {% do parts.append(settings.viewer_level_days) if settings.viewer_level_days %}
    {{ return(local_md5(tojson(parts))) }}
{% endmacro %}


{#
    The fingerprint without the metrics, the holdout and the viewer levels. Days can be added up only if they share it.
    Those three may change over time, so the ledger records them for each day.
#}
{% macro basis(settings) %}
    {{ return(spillover.fingerprint(dict(settings, metrics=[], needs_holdout=false, viewer_level_days=none))) }}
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

{% macro ledger_metric_columns(settings) %}
    {{ return(
        ['null_reward', 'non_finite_reward'] + spillover.reward_statistics() | list
        + (['lost_window_days'] if settings.viewer_level_days else [])
    ) }}
{% endmacro %}
