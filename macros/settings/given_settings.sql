{# Every var as the user wrote it, or its default, by its name without the prefix. #}
{% macro given_settings() %}
    {% set defaults = {
        'columns': {}, 'assignment_columns': {}, 'metrics': {}, 'ratio_metrics': {}, 'experiments': {},
        'estimators': ['naive', 'naive_dr', 'dq', 'dq_dr'],
        'session_gap_minutes': 30, 'timezone': 'UTC', 'trajectory': 'session', 'alpha': 0.05, 'power': 0.8,
        'session_segments': {}, 'creator_segments': {}, 'planning': none,
        'exact_test': false, 'aa_check': false, 'by_day': false, 'redraws': 999, 'seed': 0,
        'pair_variance': 'linear', 'pair_probes': 4, 'max_pairs': 100000000,
        'objective': 'total', 'discount': none, 'horizon': none, 'features': {}, 'holdout_share': 0.01,
        'incremental': false, 'lookback_days': 3, 'expired_days': 'stop', 'batch_rows': none,
        'thresholds': {},
    } %}
    {% do spillover.refuse_unknown_vars(['impressions', 'assignments'] + defaults | list) %}
    {% if spillover.runs_example() %}
        {% do defaults.update({
            'metrics': {'watch_time': 'watch_time'},
            'experiments': {'hd_streaming': {'arms': {'control': 0.5, 'hd': 0.5}}},
        }) %}
    {% endif %}

    {% set given = {} %}
    {% for key, default in defaults.items() %}
        {% set value = var('spillover_' ~ key, none) %}
        {% do given.update({key: default if value is none else value}) %}
    {% endfor %}
    {{ return(given) }}
{% endmacro %}


{# A package can list only the vars of the command line; in a project file it can look for near misses. #}
{% macro refuse_unknown_vars(keys) %}
    {% set on_command_line = invocation_args_dict.get('vars') %}
    {% for name in (on_command_line if on_command_line is mapping else []) %}
        {% if name.startswith('spillover_') and name[10:] not in keys %}
            {% do spillover.refuse(name, 'is not a setting. Use one of: spillover_' ~ keys | sort | join(', spillover_')) %}
        {% endif %}
    {% endfor %}
    {% for key in keys %}
        {% set near_miss = 'spillover_' ~ (key[:-1] if key.endswith('s') else key ~ 's') %}
        {% if var.has_var(near_miss) %}
            {% do spillover.refuse(near_miss, 'is not a setting. Rename it to spillover_' ~ key) %}
        {% endif %}
    {% endfor %}
{% endmacro %}
