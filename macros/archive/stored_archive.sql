{# Raise it when the archive's columns change. An older archive gets the new ones, with nulls. #}
{% macro archive_format() %}{{ return(2) }}{% endmacro %}


{# The columns of format version 1 come first, in their places. #}
{% macro archive_columns() %}
    {% set columns = spillover.readout_columns() %}
    {% set place = columns.index(spillover.added_columns()[0]) %}
    {{ return(columns[:place] + ['closed_on', 'format_version'] + columns[place:] + ['listed_creators']) }}
{% endmacro %}


{# The archive's select list. Snowflake would size an integer column for its first values, hence the casts. #}
{% macro select_archive_columns() -%}
    {%- set integers = [
        'sessions', 'creators', 'arm_creators', 'control_creators', 'swap_every_days', 'history_days',
        'listed_creators', 'format_version',
    ] %}
    {%- for column in spillover.archive_columns() %}
        {{- ',\n    ' if not loop.first }}
        {{- spillover.as_bigint(column) ~ ' as ' ~ column if column in integers else column }}
    {%- endfor %}
{%- endmacro %}


{# The tables that hold closed results: this schema's archive and, under --defer, the one that dbt defers to. #}
{% macro archive_tables() %}
    {% set other = graph.nodes['model.spillover.spillover__archive'].defer_relation
        if invocation_args_dict.get('defer') %}
    {% set tables = [
        spillover.stored_relation('spillover__archive'),
        adapter.get_relation(other.database, other.schema, other.alias) if other else none,
    ] | select | list %}
    {% for table in tables %}
        {% set version = run_query('select coalesce(max(format_version), 0) from ' ~ table).rows[0][0] | int %}
        {% do spillover.stop_run(
            'the archive ' ~ table ~ ' has format version ' ~ version ~ ', and this release reads up to version '
            ~ spillover.archive_format() ~ '. Install the release that wrote it, or build into another schema'
        ) if version > spillover.archive_format() %}
    {% endfor %}
    {{ return(tables) }}
{% endmacro %}


{# A query of the rows of `tables`, of any format, in this release's columns and with the number of their table. #}
{% macro archived_rows(settings, tables) -%}
    {%- for table in tables %}
    {%- set names = spillover.column_names(table) %}
    {{ 'union all ' if not loop.first }}select
        {%- for column in spillover.archive_columns() %}
        {{ spillover.archive_format() if column == 'format_version' else column if column in names
            else spillover.text_literal(settings.per) if column == 'per' else 'null' }} as {{ column }},
        {%- endfor %}
        {{ loop.index }} as source_number
    from {{ table }}
    {%- endfor %}
{%- endmacro %}


{#
    The query `rows` with the column `is_kept`, which marks each closed result once, since two runs at once may both
    have inserted it. Of an experiment's several results, it marks the first in `order`.
#}
{% macro mark_copies(rows, order='source_number, closed_on') -%}
    select
        *,
        (
            rank() over (partition by lower(experiment) order by {{ order }}) = 1
            and row_number() over (partition by lower(experiment), metric, arm order by {{ order }}, estimate) = 1
        ) as is_kept
    from ({{ rows }}) as copies
{%- endmacro %}


{# What the definitions are compared with, for each closed experiment by its name in lower case. #}
{% macro closed_experiments(settings) %}
    {% set tables, closed = spillover.archive_tables() if settings.archive and spillover.is_building() else [], {} %}
    {# With a trajectory for each viewer, rows of format 1 have as last_day the last day on which a new viewer came. #}
    {% set last_day = 'end_day' if settings.trajectory == 'viewer' else 'coalesce(last_day, end_day)' %}
    {% set query %}
        select distinct experiment, definition, start_day, {{ last_day }} as closed_last_day, listed_creators
        from ({{ spillover.mark_copies(spillover.archived_rows(settings, tables)) }}) as marked
        where is_kept
    {% endset %}
    {% for row in (run_query(query).rows if tables else []) %}
        {% do closed.update({row[0] | string | lower: {
            'experiment': row[0] | string, 'definition': row[1] | string, 'start_day': spillover.as_day(row[2]),
            'last_day': spillover.as_day(row[3]), 'listed_creators': none if row[4] is none else row[4] | int,
        }}) %}
    {% endfor %}
    {{ return(closed) }}
{% endmacro %}


{#
    Readies the archive for dbt's one insert. It is rewritten, by a swap of whole tables that is safe against a kill, if
    - it lacks a column of this release;
    - its rows are elsewhere: in a killed run's twin, behind a view of `dbt clone`, or in the schema of --defer;
    - it has a row twice, or a result that the table `closing` now holds anew because the experiment was reopened.
#}
{% macro prepare_archive(settings, closing) %}
    {% do spillover.protect_storage() %}
    {% set tables = spillover.archive_tables() if spillover.is_building() %}
    {% if not tables %}
        {{ return('') }}
    {% endif %}
    {% set rows = spillover.mark_copies(
        'select ' ~ spillover.archive_columns() | join(', ') ~ ', 0 as source_number from ' ~ closing
        ~ ' where is_final and is_reopened union all ' ~ spillover.archived_rows(settings, tables)
    ) %}
    {% set own = load_cached_relation(this) %}
    {% if not own or own.is_view or tables | length > 1
        or spillover.column_names(own) | sort != spillover.archive_columns() | sort
        or run_query('select 1 as one from (' ~ rows ~ ') as marked where not is_kept limit 1').rows %}
        {% do spillover.replace_table(
            this.incorporate(type='table'),
            'select ' ~ spillover.select_archive_columns() ~ ' from (' ~ rows ~ ') as marked where is_kept'
        ) %}
    {% endif %}
{% endmacro %}
