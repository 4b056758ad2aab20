{#
    SQL for the instant in a timestamp column of the input table `input_table`, or null if it is unknown. `header` names
    that column among `headers`, and `seed` is the table's node if it is a seed. dbt loads the times of a seed into a
    column without a zone, and each engine loses the offset, such as +09:00, in its own way.
#}
{% macro with_zone(header, headers, experiment_header, seed) %}
    {{ return(adapter.dispatch('with_zone', 'spillover')(header, headers, experiment_header, seed)) }}
{% endmacro %}

{% macro default__with_zone(header, headers, experiment_header, seed) %}
    {{ return(spillover.as_text('null') if seed else adapter.quote(header)) }}
{% endmacro %}

{# PostgreSQL converts a seed's times to the connection's zone. #}
{% macro postgres__with_zone(header, headers, experiment_header, seed) %}
    {{ return('cast(' ~ adapter.quote(header) ~ ' as timestamptz)' if seed else adapter.quote(header)) }}
{% endmacro %}

{# Spark hands over every timestamp in a local zone that it does not name. #}
{% macro spark__with_zone(header, headers, experiment_header, seed) %}
    {% set in_utc = spillover.wall_clock(spillover.epoch_micros(adapter.quote(header)), 'UTC') %}
    {{ return(spillover.as_text('null' if seed else in_utc)) }}
{% endmacro %}

{# DuckDB cuts the offset off, but can look the time up in the seed's file. #}
{% macro duckdb__with_zone(header, headers, experiment_header, seed) %}
    {% set time, experiment = adapter.quote(header), adapter.quote(experiment_header) %}
    {% set file = spillover.text_literal(seed.root_path ~ '/' ~ seed.original_file_path) if seed and seed.root_path %}
    {% if not file or not run_query('select 1 from glob(' ~ file ~ ')').rows %}
        {{ return(spillover.default__with_zone(header, headers, experiment_header, seed)) }}
    {% endif %}
    (
        select min(saved.{{ time }})
        from read_csv(
            {{ file }}, header = true, all_varchar = true, names = list_value{{ spillover.text_list(headers) }},
            delim = {{ spillover.text_literal(seed.config.get('delimiter') or ',') }}
        ) as saved
        where saved.{{ experiment }} = cast(input_table.{{ experiment }} as text)
            and try_cast(saved.{{ time }} as timestamp) = input_table.{{ time }}
    )
{% endmacro %}
