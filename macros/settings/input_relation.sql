{# Apart from settings(), because reading the var adds the caller to the input's children in dbt's graph. #}
{% macro input_relation(name) %}
    {% set relation = ref('spillover_example_' ~ name) | string if spillover.runs_example()
        else var('spillover_' ~ name, none) %}
    {% if relation is not string or not relation | trim %}
        {% do spillover.refuse_missing_input(name) %}
    {% endif %}
    {{ return(relation) }}
{% endmacro %}


{% macro has_input(name) %}
    {{ return(spillover.runs_example() or var.has_var('spillover_' ~ name)) }}
{% endmacro %}


{% macro refuse_missing_input(name) %}
    {% do spillover.refuse(
        'spillover_' ~ name,
        'is missing. Set it under vars to the table of your ' ~ name ~ ', such as "{{ ref(\'your_project\', \'' ~ name ~ '\') }}"'
    ) %}
{% endmacro %}


{# Only in a clone of the package, so that a host project never gets results from example data. #}
{% macro runs_example() %}
    {{ return(project_name == 'spillover' and not var.has_var('spillover_impressions')) }}
{% endmacro %}
