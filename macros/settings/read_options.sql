{# The plain settings. Only those that are `given` need checking. #}
{% macro read_options(given, settings) %}
    {% set options = {
        'gap_minutes': spillover.expect_number(
            'spillover_session_gap_minutes', settings.session_gap_minutes, 0.02, 525600
        ),
        'thresholds': spillover.read_thresholds(settings.thresholds),
        'thresholds_at_even_shares': spillover.read_thresholds(
            settings.thresholds, {'effective_creators': 5, 'effective_creators_per_arm': 0}
        ),
    } %}
    {# dbt 2 cannot list the zones, and refuses an unknown one itself. #}
    {% set zones = modules.pytz.all_timezones_set if dbt_version.startswith('1.')
        else [modules.pytz.timezone(settings.timezone) | string] %}
    {% if settings.timezone is not string or settings.timezone not in zones %}
        {% do spillover.refuse(
            'spillover_timezone', 'is ' ~ settings.timezone ~ '. Give an IANA name such as UTC or Asia/Shanghai'
        ) %}
    {% endif %}
    {% do options.update({'today': spillover.expect_date('spillover_today', given.today) if given.today
        else run_started_at.astimezone(modules.pytz.timezone(settings.timezone)).strftime('%Y-%m-%d')}) %}
    {% for key in ['reopen', 'close'] if given.get(key) %}
        {% do spillover.expect_list('spillover_' ~ key, given[key]) %}
    {% endfor %}
    {% if 'shift_allowance' in given %}
        {% do options.update({
            'shift_allowance': spillover.expect_allowance('spillover_shift_allowance', given.shift_allowance),
        }) %}
    {% endif %}

    {% for key in ['alpha', 'power', 'holdout_share', 'discount'] if key in given %}
        {% do options.update({key: spillover.expect_fraction('spillover_' ~ key, given[key])}) %}
    {% endfor %}
    {% for key in ['exact_test', 'aa_check', 'by_day', 'incremental', 'archive'] if key in given %}
        {% do options.update({key: spillover.expect_boolean('spillover_' ~ key, given[key])}) %}
    {% endfor %}
    {% for key, limits in {
        'seed': [0], 'pair_probes': [1, 15], 'max_pairs': [1], 'lookback_days': [2, 36500],
        'margin_days': [1, 36500], 'horizon': [1, 10 ** 9], 'batch_rows': [1], 'viewer_level_days': [1, 365],
    }.items() if key in given %}
        {% do options.update({key: spillover.expect_integer('spillover_' ~ key, given[key], *limits)}) %}
    {% endfor %}
    {% for key, choices in {
        'trajectory': ['session', 'viewer_day', 'viewer'],
        'objective': ['total', 'discounted', 'finite_horizon', 'average'],
        'pair_variance': ['linear', 'exact'],
        'expired_days': ['stop', 'keep', 'discard'],
    }.items() if key in given %}
        {% do options.update({key: spillover.expect_choice('spillover_' ~ key, given[key], choices)}) %}
    {% endfor %}
    {% do options.update(spillover.read_redraws(settings.redraws, options.get('alpha', settings.alpha))) %}
    {% set is_average = options.get('objective') == 'average' %}
    {{ return(dict(options, per='impression' if is_average else options.get('trajectory', 'session'))) }}
{% endmacro %}


{% macro read_thresholds(given, other_defaults={}) %}
    {% set thresholds = {
        'duplicate_share': 0, 'left_out_share': 0, 'null_reward_share': 0, 'two_arm_share': 0.01,
        'sample_ratio_p_value': 0.001, 'exposure_p_value': 0.001,
        'effective_creators': 30, 'effective_creators_per_arm': 5, 'effective_viewers': 30,
        'reach': 0.05, 'cut_rows': 0, 'long_session_share': 0.5, 'extreme_reward_share': 0.1,
        'unknown_arm_share': 0.01, 'found_share': 0.01, 'placeholder_rows': 0, 'id_spellings': 0,
        'missing_day_share': 0.2, 'split_share': 0.1, 'handover_share': 0.01,
    } %}
    {% do thresholds.update(other_defaults) %}
    {% for key, value in spillover.expect_mapping('spillover_thresholds', given, thresholds | list).items() %}
        {% set highest = 1 if key.endswith(('_share', '_p_value')) else 10 ** 15 %}
        {% do thresholds.update({key: spillover.expect_number('spillover_thresholds.' ~ key, value, 0, highest)}) %}
    {% endfor %}
    {{ return(thresholds) }}
{% endmacro %}
