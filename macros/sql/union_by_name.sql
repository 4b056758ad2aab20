{#
    A query of the rows of all `sources`, with a null in each column that a source lacks. A source has a `table`, which
    is a name or a query in parentheses, and its `columns`. One that `is_empty` only adds its columns.
    The first branch has no rows either. It gives each column its type, which PostgreSQL would not find among nulls.
#}
{% macro union_by_name(sources) -%}
    {%- set typed_by = {} %}
    {%- for source in sources %}
        {%- set number = loop.index %}
        {%- for name in source.columns if name not in typed_by %}{% do typed_by.update({name: number}) %}{% endfor %}
    {%- endfor %}
    select
        {%- for name, number in typed_by.items() %}
        types_{{ number }}.{{ name }}{{ ',' if not loop.last }}
        {%- endfor %}
    {%- for number in typed_by.values() | unique %}
    {{ 'from' if loop.first else 'cross join' }} (
        select * from {{ sources[number - 1].table }} as source_{{ number }} limit 0
    ) as types_{{ number }}
    {%- endfor %}
    {%- for source in sources if not source.is_empty %}
    union all
    select
        {%- for name in typed_by %}
        {{ name if name in source.columns else 'null as ' ~ name }}{{ ',' if not loop.last }}
        {%- endfor %}
    from {{ source.table }} as source_{{ loop.index }}
    {%- endfor %}
{%- endmacro %}


{# The names of the columns of a model that the caller has a ref() to, or `otherwise` while dbt only compiles. #}
{% macro built_columns(built, otherwise=[]) %}
    {% set table = adapter.get_relation(built.database, built.schema, built.identifier) if spillover.is_building() %}
    {{ return(spillover.column_names(table) if table else otherwise) }}
{% endmacro %}
