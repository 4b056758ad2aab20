{#
    The Taylor expansion of a product of weights, where `policy` is target or control. Let x = weight - 1. Running sums
    of the powers of x give the elementary symmetric polynomials of x, by Newton's identities. Running sums of
    logarithms give the whole product.
#}

{% macro highest_order(settings) %}
    {{ return((settings.stepwise_estimators | map(attribute='order') | select | list + [0]) | max) }}
{% endmacro %}


{# e^200 leaves room to multiply by a reward and to square. #}
{% macro largest_log_product() %}{{ return(200) }}{% endmacro %}


{% macro running_weight_sums(settings, policy, trajectory) -%}
    {%- set weight = policy ~ '_weight' -%}
    {%- set so_far = 'over (partition by ' ~ trajectory ~ ' order by steps range between unbounded preceding and ' -%}
    {%- for power in range(1, spillover.highest_order(settings) + 1) %}
        {{ spillover.sum_where('is_exposure', 'power(' ~ weight ~ ' - 1, ' ~ power ~ ')') }} {{ so_far }}current row)
            - power({{ weight }} - 1, {{ power }}) as {{ policy }}_power_{{ power }},
    {%- endfor %}
    {%- for name, frame_end in {'product': 'current row', 'earlier': '1 preceding'}.items()
        if none in settings.stepwise_estimators | map(attribute='order') | list %}
        {%- set window = so_far ~ frame_end ~ ')' %}
        case when coalesce({{ spillover.sum_where('is_exposure and ' ~ weight ~ ' = 0', 1) }} {{ window }}, 0) = 0
            then coalesce(sum(case when is_exposure and {{ weight }} > 0 then ln({{ weight }}) end) {{ window }}, 0)
        end as {{ policy }}_log_{{ name }},
    {%- endfor %}
{%- endmacro %}


{% macro symmetric_polynomial(policy, order) -%}
    ({% for power in range(1, order + 1) -%}
        {{ ' - ' if power is even else ' + ' if power > 1 }}{{ policy }}_power_{{ power }}
        {{- ' * ' ~ policy ~ '_symmetric_' ~ (order - power) if power < order }}
    {%- endfor %}) / {{ order }}
{%- endmacro %}


{# A null logarithm is a product of 0. The cap is reported through overflows(). #}
{% macro weight_product(log_product) -%}
    {%- set limit = spillover.largest_log_product() -%}
    case when {{ log_product }} > -{{ limit }} then exp(least({{ log_product }}, {{ limit }})) else 0 end
{%- endmacro %}


{% macro overflows(estimator) -%}
    {%- set logs = ['product'] + (['earlier'] if estimator.baseline else []) if estimator.order is none else [] -%}
    (false{% for name in logs %}{% for policy in ['target', 'control'] %}
        or {{ policy }}_log_{{ name }} > {{ spillover.largest_log_product() }}
    {%- endfor %}{% endfor %})
{%- endmacro %}


{# What one impression adds to a policy's value. An estimate is the target's value less the control's. #}
{% macro step_value(estimator, policy) -%}
    {%- set weight = policy ~ '_weight' -%}
    {%- if estimator.outcome -%}
        {{ weight }} * ({{ estimator.outcome }})
    {%- elif estimator.order is none -%}
        naive * {{ spillover.weight_product(policy ~ '_log_product') }}
        {%- if estimator.baseline %}
            - (dq - dq_dr) * ({{ weight }} - 1) * {{ spillover.weight_product(policy ~ '_log_earlier') }}
        {%- endif -%}
    {%- else -%}
        naive * {{ weight }} * (1 + {{ spillover.numbered(policy ~ '_symmetric', estimator.order) | join(' + ') }})
        {%- if estimator.baseline %}
            - ({{ weight }} - 1) * ((dq - dq_dr) + (naive - naive_dr) * {{ policy }}_symmetric_1)
        {%- endif -%}
    {%- endif -%}
{%- endmacro %}
