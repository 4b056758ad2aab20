{# The tables that hold one of the archive's models: this schema's and, under --defer, the one that dbt defers to. #}
{% macro archive_tables(name) %}
    {% if not spillover.is_building() %}
        {{ return([]) }}
    {% endif %}
    {% set other = graph.nodes['model.spillover.' ~ name].defer_relation if invocation_args_dict.get('defer') %}
    {% set tables = [
        spillover.stored_relation(name),
        adapter.get_relation(other.database, other.schema, other.alias) if other else none,
    ] | select | list %}
    {% for table in tables if name == 'spillover__archive' %}
        {% set version = run_query('select coalesce(max(format_version), 0) from ' ~ table).rows[0][0] | int %}
        {% do spillover.stop_run(
            'the archive ' ~ table ~ ' has format version ' ~ version ~ ', and this release reads up to version '
            ~ spillover.archive_format() ~ '. Install the release that wrote it, or build into another schema'
        ) if version > spillover.archive_format() %}
    {% endfor %}
    {{ return(tables) }}
{% endmacro %}


{#
    Whether rows of the current model, which are in `tables`, lie outside its own table: in a killed run's twin, behind
    a view of `dbt clone`, or in the schema of --defer.
#}
{% macro is_stored_elsewhere(tables) %}
    {% set own = load_cached_relation(this) %}
    {{ return(not own or own.is_view or tables | length > 1) }}
{% endmacro %}


{# A query of the rows of `tables`, of any format, in this release's columns and with the number of their table. #}
{% macro archived_rows(settings, tables) -%}
    {%- set stand_ins = {
        'per': spillover.text_literal(settings.per), 'first_day': spillover.date_literal(none),
        'redefinition': spillover.text_literal(none), 'closing_id': spillover.text_literal(none),
    } %}
    {%- for table in tables %}
    {%- set names = spillover.column_names(table) %}
    {{ 'union all ' if not loop.first }}select
        {%- for column in spillover.archive_columns() %}
        {{ spillover.archive_format() if column == 'format_version' else column if column in names
            else stand_ins.get(column, 'null') }} as {{ column }},
        {%- endfor %}
        {{ loop.index }} as source_number
    from {{ table }}
    {%- endfor %}
{%- endmacro %}


{#
    The query `rows` with the column `is_kept`, which marks each closed result once, since two runs at once may both
    have inserted it. Of an experiment's several results, it marks the first in `order`.
#}
{% macro mark_copies(rows, order='source_number, closed_on, closing_id') -%}
    select
        *,
        (
            rank() over (partition by lower(experiment) order by {{ order }}) = 1
            and row_number() over (partition by lower(experiment), metric, arm order by {{ order }}, estimate) = 1
        ) as is_kept
    from ({{ rows }}) as copies
{%- endmacro %}


{#
    A query of the archive in `tables` with `is_kept`, after the query `new_rows` has replaced its experiments' results.
    `new_rows` comes first even if it is empty, as it gives a type to the columns that an older archive lacks.
#}
{% macro renewed_archive(settings, tables, new_rows) -%}
    {{ spillover.mark_copies(
        'select ' ~ spillover.archive_columns() | join(', ') ~ ', 0 as source_number from (' ~ new_rows ~ ') as renewed'
        ~ (' union all ' ~ spillover.archived_rows(settings, tables) if tables else '')
    ) }}
{%- endmacro %}


{#
    Readies the archive for dbt's one insert. It is rewritten, by a swap of whole tables that is safe against a kill, if
    its rows are elsewhere, if it lacks a column, if it has a row twice, or if the query `reopened` replaces a result.
#}
{% macro prepare_archive(settings, reopened) %}
    {% do spillover.protect_storage() %}
    {% set tables = spillover.archive_tables('spillover__archive') %}
    {% if not tables %}
        {{ return('') }}
    {% endif %}
    {% set rows = spillover.renewed_archive(settings, tables, reopened) %}
    {% if spillover.is_stored_elsewhere(tables)
        or spillover.column_names(tables[0]) | sort != spillover.archive_columns() | sort
        or run_query('select 1 as one from (' ~ rows ~ ') as marked where not is_kept limit 1').rows %}
        {% do spillover.replace_table(
            this.incorporate(type='table'),
            'select ' ~ spillover.select_archive_columns() ~ ' from (' ~ rows ~ ') as marked where is_kept'
        ) %}
    {% endif %}
{% endmacro %}
