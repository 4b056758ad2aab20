{#
    SQL for the instant in the timestamp `column`, or null if it is unknown. dbt loads the times of a seed into a column
    without a zone, and each engine loses the offset, such as +09:00, in its own way.
#}
{% macro with_zone(column, is_seed) %}
    {{ return(adapter.dispatch('with_zone', 'spillover')(column, is_seed)) }}
{% endmacro %}

{% macro default__with_zone(column, is_seed) %}
    {{ return(spillover.as_text('null') if is_seed else column) }}
{% endmacro %}

{# PostgreSQL converts a seed's times to the connection's zone. #}
{% macro postgres__with_zone(column, is_seed) %}
    {{ return('cast(' ~ column ~ ' as timestamptz)' if is_seed else column) }}
{% endmacro %}

{# Spark hands over every timestamp in a local zone that it does not name. #}
{% macro spark__with_zone(column, is_seed) %}
    {{ return(spillover.as_text('null' if is_seed else spillover.wall_clock(spillover.epoch_micros(column), 'UTC'))) }}
{% endmacro %}


{# A table for `from` that holds the file of the node `seed` as text, or none if the engine cannot read that file. #}
{% macro seed_file(seed, headers) %}
    {{ return(adapter.dispatch('seed_file', 'spillover')(seed, headers)) }}
{% endmacro %}

{% macro default__seed_file(seed, headers) %}{{ return(none) }}{% endmacro %}

{# A file that has gained or lost a column since it was loaded is of no use. #}
{% macro duckdb__seed_file(seed, headers) %}
    {% set path = spillover.text_literal(seed.root_path ~ '/' ~ seed.original_file_path) if seed.root_path %}
    {% if not path or not run_query('select 1 from glob(' ~ path ~ ')').rows %}
        {{ return(none) }}
    {% endif %}
    {% set reader = 'read_csv(' ~ path ~ ', header = true, all_varchar = true, delim = '
        ~ spillover.text_literal(seed.config.get('delimiter') or ',') %}
    {% set fits = run_query('select * from ' ~ reader ~ ') limit 1').column_names | length == headers | length %}
    {{ return(reader ~ ', names = list_value' ~ spillover.text_list(headers) ~ ')' if fits else none) }}
{% endmacro %}
