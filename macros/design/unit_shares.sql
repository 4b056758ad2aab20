{# Creators and impressions are both units of a design. These macros read a unit's row, and treat the two alike. #}

{#
    The columns `prefix`_1, `prefix`_2, ... with the share of each arm. They come from the joined `table`, which has a
    row for each of `designs` (experiments or comparisons) under `key`. A share that is a SQL expression differs by
    unit, so it comes from a share_input_ column of the unit's own row.
#}
{% macro share_columns(scope, unit, prefix, table, key, designs) -%}
    {%- for column in spillover.numbered(prefix, scope.arm_count) %}
        {%- set place = loop.index0 %}
        {% for design in designs if design.unit == unit and (design.shares + [0] * place)[place] is string -%}
            {{ 'case ' ~ table ~ '.' ~ key if loop.first }} when {{ design[key] }}
            {{- ' then share_input_' ~ (scope.inputs[unit].index(design.shares[place]) + 1) }}
            {{- ' else ' ~ table ~ '.' ~ column ~ ' end' if loop.last }}
        {%- else -%}
            {{ table }}.{{ column }}
        {%- endfor %} as {{ column }}{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{# Shares that are numbers were checked with the definition; those from the data are checked row by row. #}
{% macro has_valid_shares(scope, unit, experiment_number) -%}
    (true
    {%- for design in scope.experiments + scope.comparisons
        if design.unit == unit and design.shares | select('string') | list %}
        {%- set terms = [] %}
        and ({{ experiment_number }} <> {{ design.experiment_number }} or coalesce(
        {%- for share in design.shares %}
            {%- do terms.append('share_input_' ~ (scope.inputs[unit].index(share) + 1) if share is string else share) %}
            {%- if share is string %}
            {{ terms[-1] }} {{ '>=' if 'arm' in design else '>' }} 0 and {{ terms[-1] }} <= 1 and
            {%- endif %}
        {%- endfor %}
            abs({{ terms | join(' + ') }} - 1) <= 1e-6, false))
    {%- endfor %})
{%- endmacro %}


{% macro target_weight(scope) -%}
    {{ spillover.pick('target', 'arm_number', scope.arm_count) }}
        / {{ spillover.pick('share', 'arm_number', scope.arm_count) }}
{%- endmacro %}


{% macro control_weight(scope) -%}
    case
        when arm_number = control_number then 1 / {{ spillover.pick('share', 'arm_number', scope.arm_count) }}
        else 0
    end
{%- endmacro %}


{# The columns of int_spillover__weights that estimates and lifts are summed with. #}
{% macro weight_columns() %}
    {{ return([
        'weight', 'target_weight', 'control_weight', 'difference_variance', 'control_variance', 'control_covariance',
        'smallest_share',
    ]) }}
{% endmacro %}
