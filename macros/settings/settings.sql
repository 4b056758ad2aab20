{#
    The package's vars, validated and with defaults filled in. Models read settings only through this macro.
    Experiments are data, not settings: stg_spillover__definitions validates them, once a run.
#}
{% macro settings() %}
    {% set given = spillover.given_settings() %}
    {% set settings = spillover.default_settings() %}
    {% do settings.update(given) %}
    {% do settings.update(spillover.read_options(given, settings)) %}
    {% do settings.update(spillover.read_columns(settings)) %}
    {% do settings.update(spillover.read_metrics(settings)) %}
    {% do settings.update(spillover.read_creator_metrics(settings)) %}
    {% do spillover.expect_within_limit('spillover_metrics', settings.metric_keys | length, 'metrics') %}
    {% do settings.update({'goals': spillover.read_goals('spillover_goals', settings.goals, settings)}) %}
    {% do settings.update(spillover.read_extent(settings)) %}
    {% do settings.update(spillover.read_needs(given, settings)) %}
    {% do settings.update(spillover.read_estimators(settings)) %}
    {% do spillover.refuse_combinations(settings) %}
    {% do settings.update({'chains': spillover.read_chains(settings)}) %}
    {{ return(settings) }}
{% endmacro %}
