{#
    int_spillover__needed_rows and the models `names` as CTEs of the same names, over other days than this run computes:
    the spans `days`, or without them the whole log. Each of `names` is rendered from its own file, with every ref()
    left as a bare name, so that sessions and credit have one definition. Viewer levels are not
    computed again, so they cover only credited_days().
#}
{% macro replay_models(settings, names, days=none) -%}
    int_spillover__needed_rows as {{ spillover.inlined() }} (
        select * from {{ ref('int_spillover__timed_rows') }}
        {%- if days is not none %}
        where {{ spillover.reads_days(settings, days) }}
        {%- endif %}
    )
    {%- if 'int_spillover__levelled_buckets' in names %}
    ,
    int_spillover__viewer_levels as (select * from {{ ref('int_spillover__viewer_levels') }})
    {%- endif %}
    {%- for name in names %}
    {%- if execute %}
    {%- set node = graph.nodes['model.spillover.' ~ name] %}
    ,
    {{ name }} as {{ spillover.inlined() if node.config.materialized == 'view' }} (
        {{ render(node.raw_code.replace('ref(', '(')) }}
    )
    {%- endif %}
    {%- endfor %}
{%- endmacro %}
