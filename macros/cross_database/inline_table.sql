{#
    A table for `from` that holds `tuples` of SQL constants. `fields` maps the name of each column to its type.
    Engines read such a list in one piece, whereas thousands of `union all` exhaust their stack or their memory.
#}
{% macro inline_table(fields, tuples) %}
    {{ return(adapter.dispatch('inline_table', 'spillover')(fields, tuples)) }}
{% endmacro %}

{% macro default__inline_table(fields, tuples) -%}
    (values
        {{ tuples | join(',\n        ') }}
    ) as literals ({{ fields | list | join(', ') }})
{%- endmacro %}

{# BigQuery has no `values` in a query, and reads one value in parentheses as no tuple. #}
{% macro bigquery__inline_table(fields, tuples) -%}
    {%- set prefix = 'struct' if fields | length == 1 else '' -%}
    {%- set rows = prefix ~ tuples | join(',\n' ~ prefix) -%}
    {%- if rows | length > 1000000 -%}
        {%- do exceptions.raise_compiler_error('spillover: the open experiments do not fit into one query, which '
            ~ 'BigQuery limits to a million characters. Close finished experiments with spillover_archive, or give '
            ~ 'each experiment only the metrics that it needs.') -%}
    {%- endif -%}
    unnest(array<struct<
        {%- for name, type in fields.items() %}{{ name }} {{ type }}{{ ', ' if not loop.last }}{% endfor -%}
    >>[
        {{ rows }}
    ])
{%- endmacro %}
