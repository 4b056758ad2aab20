{% macro variance(outcome, sessions, design, target, control='control') -%}
    {%- set shares, target_shares = spillover.read_public_design(design, target) -%}
    {%- set control_shares = spillover.read_public_design(design, control)[1] -%}
    {%- set factor = spillover.weight_moment(shares, target_shares, control_shares, '-', '-') -%}
    {{ spillover.divide(
        'sum(' ~ factor ~ ' * power(' ~ spillover.as_double(outcome) ~ ', 2))',
        'power(' ~ spillover.as_double(sessions) ~ ', 2)'
    ) }}
{%- endmacro %}


{# The mean, over the design, of (target weight +- control weight) x (target weight +- control weight). #}
{% macro weight_moment(shares, target_shares, control_shares, first_sign, second_sign) -%}
    ({% for share, target, control in zip(shares, target_shares, control_shares) -%}
        {{ ' + ' if not loop.first }}
        {%- for sign in [first_sign, second_sign] -%}
            ({{ spillover.as_double(target) }} {{ sign }} ({{ control }})){{ ' * ' if loop.first }}
        {%- endfor %} / nullif({{ share }}, 0)
    {%- endfor %})
{%- endmacro %}
