{#
    Whether dbt is parsing a node that will not run: the host has disabled it, or has set none of the package's vars.
    In that second case the node is disabled here. Every model calls this, most of them through settings().
#}
{% macro is_switched_off() %}
    {% if execute %}
        {{ return(false) }}
    {% elif model.config.enabled is false %}
        {{ return(true) }}
    {% elif project_name == 'spillover' %}
        {{ return(false) }}
    {% endif %}
    {% for key in spillover.input_names() + spillover.default_settings() | list %}
        {% if spillover.has_var('spillover_' ~ key) %}
            {{ return(false) }}
        {% endif %}
    {% endfor %}
    {% do config(enabled=false) %}
    {{ return(true) }}
{% endmacro %}
