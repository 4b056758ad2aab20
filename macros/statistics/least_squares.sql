{#
    Weighted least squares of `outcome` on `features`, for each group of `keys`. It gives coefficient_1, coefficient_2,
    ... The method is Gauss-Jordan elimination, with one row for each normal equation, which keeps the SQL short. A
    feature that earlier ones explain gets the coefficient 0. So does a feature that contributes only rounding error,
    since a row whose outcome is 0 would otherwise get that error as its residual.
#}
{% macro least_squares(relation, keys, features, outcome, weight) %}
{%- set group = keys | join(', ') %}
{%- set size = features | length %}
{%- set columns = features + [outcome] %}
{%- set coefficient_scale = spillover.divide('outcome_size', 'sqrt(sum_of_squares)') %}
{%- set coefficient = spillover.without_rounding('entry_' ~ (size + 1), coefficient_scale, '1e-13') %}
with products as (
    select
        {%- for i in range(size + 1) %}{% for j in range(i, size + 1) %}
        sum({{ weight }} * {{ columns[i] }} * {{ columns[j] }}) as product_{{ i + 1 }}_{{ j + 1 }},
        {%- endfor %}{% endfor %}
        {{ group }}
    from {{ relation }}
    group by {{ group }}
),

equations as ({{ spillover.literal_column('equation', 'integer', range(1, size + 1)) }}
),

eliminated_0 as (
    select
        {%- for j in range(1, size + 2) %}
        case equation
            {%- for i in range(1, size + 1) %}
            when {{ i }} then product_{{ [i, j] | min }}_{{ [i, j] | max }}
            {%- endfor %}
        end as entry_{{ j }},
        {%- endfor %}
        case equation
            {%- for i in range(1, size + 1) %}
            when {{ i }} then product_{{ i }}_{{ i }}
            {%- endfor %}
        end as sum_of_squares,
        sqrt(product_{{ size + 1 }}_{{ size + 1 }}) as outcome_size,
        equation,
        {{ group }}
    from products
    cross join equations
){% for k in range(1, size + 1) %},

pivoted_{{ k }} as (
    select
        {%- for j in range(k + 1, size + 2) %}
        max(case
            when equation = {{ k }} and entry_{{ k }} > 1e-10 * sum_of_squares then entry_{{ j }} / entry_{{ k }}
        end) over (partition by {{ group }}) as pivot_{{ j }},
        {%- endfor %}
        eliminated_{{ k - 1 }}.*
    from eliminated_{{ k - 1 }}
),

eliminated_{{ k }} as (
    select
        {%- for j in range(k + 1, size + 2) %}
        case
            when equation = {{ k }} then coalesce(pivot_{{ j }}, 0)
            else entry_{{ j }} - entry_{{ k }} * coalesce(pivot_{{ j }}, 0)
        end as entry_{{ j }},
        {%- endfor %}
        sum_of_squares,
        outcome_size,
        equation,
        {{ group }}
    from pivoted_{{ k }}
){% endfor %}

select
    {{ group }}
    {%- for i in range(1, size + 1) %},
    max(case when equation = {{ i }} then {{ coefficient }} end) as coefficient_{{ i }}
    {%- endfor %}
from eliminated_{{ size }}
group by {{ group }}
{% endmacro %}
