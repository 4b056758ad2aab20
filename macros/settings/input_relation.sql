{#
    The table that a var names. This is not part of settings(), because reading the var makes the caller a child of that
    table in dbt's graph.
#}
{% macro input_relation(name) %}
    {% if spillover.is_switched_off() %}
        {{ return(name) }}
    {% endif %}
    {% set relation = ref('spillover_example_' ~ name) | string if name in ['impressions', 'assignments']
        and spillover.runs_example() else var('spillover_' ~ name, none) %}
    {% if relation is not string or not relation | trim %}
        {% do spillover.refuse_missing_input(name) %}
    {% endif %}
    {{ return(relation) }}
{% endmacro %}


{% macro has_input(name) %}
    {{ return(spillover.has_var('spillover_' ~ name) or spillover.runs_example() or spillover.is_switched_off()) }}
{% endmacro %}


{# Whether a var is set. dbt 1 can tell without rendering it, and dbt 2 cannot. #}
{% macro has_var(name) %}
    {{ return(var.has_var(name) if dbt_version.startswith('1.') else var(name, none) is not none) }}
{% endmacro %}


{# Only there can a var that names a table be seen to be null without rendering it. #}
{% macro is_null_on_command_line(name) %}
    {% set given = invocation_args_dict.get('vars') %}
    {{ return(given is mapping and name in given and given[name] is none) }}
{% endmacro %}


{% macro refuse_missing_input(name, problems=none) %}
    {% set example = "{{ ref('your_project', '" ~ name ~ "') }}" %}
    {% do spillover.refuse(
        'spillover_' ~ name,
        'is missing. Set it under vars to the table of your ' ~ name ~ ', such as "' ~ example ~ '"'
        ~ (', or set spillover_creator_metrics to null' if name == 'creator_activity' else ''), problems
    ) %}
{% endmacro %}


{# The example runs only in a clone of the package, so that a host project never gets results from example data. #}
{% macro runs_example() %}
    {{ return(project_name == 'spillover' and not spillover.has_var('spillover_impressions')) }}
{% endmacro %}
