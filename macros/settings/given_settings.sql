{# Every optional var's default, by its name without the prefix. #}
{% macro default_settings() %}
    {{ return({
        'columns': {}, 'assignment_columns': {}, 'metrics': {}, 'ratio_metrics': {}, 'experiments': {},
        'activity_columns': {}, 'creator_metrics': {},
        'estimators': ['naive', 'naive_dr', 'dq', 'dq_dr'],
        'session_gap_minutes': 30, 'timezone': 'UTC', 'trajectory': 'session', 'alpha': 0.05, 'power': 0.8,
        'session_segments': {}, 'creator_segments': {}, 'planning': none,
        'exact_test': false, 'aa_check': false, 'by_day': false, 'redraws': 999, 'seed': 0,
        'pair_variance': 'linear', 'pair_probes': 4, 'max_pairs': 100000000,
        'objective': 'total', 'discount': none, 'horizon': none, 'features': {}, 'holdout_share': 0.01,
        'incremental': false, 'lookback_days': 3, 'margin_days': 1, 'expired_days': 'stop', 'batch_rows': none,
        'thresholds': {}, 'goals': {}, 'today': none, 'archive': false, 'reopen': [], 'close': [],
        'viewer_level_days': none, 'shift_allowance': none,
    }) }}
{% endmacro %}


{# The vars that name tables. #}
{% macro input_names() %}
    {{ return(['impressions', 'assignments', 'experiment_arms', 'experiment_metrics', 'creator_activity']) }}
{% endmacro %}


{#
    The optional vars that are set, as the user wrote them. A model that is switched off must still parse, so it gets
    the example's settings.
#}
{% macro given_settings() %}
    {% set given, keys, is_off = {}, spillover.default_settings() | list, spillover.is_switched_off() %}
    {% if is_off or spillover.runs_example() %}
        {% do given.update({
            'metrics': {'watch_time': 'watch_time'},
            'experiments': {'hd_streaming': {'arms': {'control': 0.5, 'hd': 0.5}}},
        }) %}
    {% endif %}
    {% if not is_off %}
        {% do spillover.refuse_unknown_vars(spillover.input_names() + keys) %}
        {% for key in keys %}
            {% set value = var('spillover_' ~ key, none) %}
            {% do given.update({key: value}) if value is not none %}
        {% endfor %}
    {% endif %}
    {{ return(given) }}
{% endmacro %}


{# Whether spillover_incremental is on. Unlike settings(), this does not stop if another setting is wrong. #}
{% macro runs_daily() %}
    {{ return(var('spillover_incremental', false) | string | trim | lower == 'true') }}
{% endmacro %}


{#
    Refuses a mistyped var. dbt lets a package list only the vars of the command line, so in a project file the most
    that can be found is a missing or an extra final s.
#}
{% macro refuse_unknown_vars(keys) %}
    {% set on_command_line = invocation_args_dict.get('vars') %}
    {% for name in (on_command_line if on_command_line is mapping else []) %}
        {% if name.startswith('spillover_') and name[10:] not in keys %}
            {% set known = 'spillover_' ~ keys | sort | join(', spillover_') %}
            {% do spillover.refuse(name, 'is not a setting. Use one of: ' ~ known) %}
        {% endif %}
    {% endfor %}
    {% for key in keys %}
        {% set near_miss = 'spillover_' ~ (key[:-1] if key.endswith('s') else key ~ 's') %}
        {% if var(near_miss, none) is not none %}
            {% do spillover.refuse(near_miss, 'is not a setting. Rename it to spillover_' ~ key) %}
        {% endif %}
    {% endfor %}
{% endmacro %}
