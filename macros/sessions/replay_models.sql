{#
    The models `names` as CTEs of the same names, for a caller that needs them over other days than this run computes.
    The caller defines int_spillover__needed_rows before them. Each is rendered from its own file, with every ref()
    left as a bare name, so that sessions and credit have one definition.
#}
{% macro replay_models(names) -%}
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
