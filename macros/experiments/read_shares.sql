{# Each share is a number, or a SQL expression as text. #}
{% macro read_shares(key, items, problems=none, may_be_zero=true) %}
    {% set shares = [] %}
    {% for item in items %}
        {% set share_key = key ~ '.' ~ item.name %}
        {% do shares.append(item.value | trim if spillover.is_expression(item.value)
            else spillover.expect_number(share_key, item.value, 0, 1, problems)) %}
        {% if shares[-1] == 0 and not may_be_zero %}
            {% do spillover.refuse(share_key, 'is 0. Give it a share above 0, or remove it', problems) %}
        {% endif %}
    {% endfor %}
    {% if not shares | reject('number') | list and (shares | sum - 1) | abs > 1e-6 %}
        {% do spillover.refuse(
            key, 'has shares that add up to ' ~ shares | sum | round(8) ~ '. Make them add up to 1', problems
        ) %}
    {% endif %}
    {{ return(shares) }}
{% endmacro %}


{# A percentage or unrendered Jinja must not pass for SQL, where it would stop every experiment. #}
{% macro is_expression(share) %}
    {{ return(share is string and share | trim and not spillover.has_jinja(share)
        and spillover.number_or_none((share | trim).rstrip('%')) is none) }}
{% endmacro %}


{#
    Turns the values of `items` into fractions of 1, if they are percentages, weights that add up to 100, 1,000 or
    10,000, or equal shares that were rounded. Any other total may hide a missing arm or a typing error.
#}
{% macro weights_to_shares(key, items, problems) %}
    {% set weights = [] %}
    {% for item in items if not spillover.is_expression(item.value) %}
        {% set weight = spillover.share_or_none(item.value) %}
        {% if weight is none %}
            {% do spillover.refuse_share(key ~ '.' ~ item.name, item.value, problems) %}
        {% else %}
            {% do item.update({'value': weight}) %}
            {% do weights.append(weight) %}
        {% endif %}
    {% endfor %}
    {% set total = weights | sum %}
    {% if not items or weights | length < items | length or (total - 1) | abs <= 1e-6 %}
        {{ return(none) }}
    {% endif %}

    {% set above_zero = weights | reject('equalto', 0) | list %}
    {% for scale in [1, 100, 1000, 10000]
        if (total / scale - 1) | abs <= 1e-6 or spillover.are_rounded_equal_shares(above_zero, scale) %}
        {% for item in items %}{% do item.update({'value': item.value / total}) %}{% endfor %}
        {{ return(none) }}
    {% endfor %}
    {% do spillover.refuse(key, 'has shares that add up to ' ~ total | round(8)
        ~ '. Make them add up to 1, or give weights that add up to 100, 1,000 or 10,000', problems) %}
{% endmacro %}


{# 0.33 three times is a third, cut or rounded to a whole percent or finer. 0.3 three times is not. #}
{% macro are_rounded_equal_shares(weights, scale) %}
    {% for decimals in range(2, 7) if weights | length > 1 and weights | min == weights | max %}
        {% set given, exact = weights[0] / scale * 10 ** decimals, 10 ** decimals / (weights | length) %}
        {% set whole = given | round %}
        {% if whole > 0 and (given - whole) | abs < 1e-6 and whole > exact - 1 and whole <= exact + 0.5 %}
            {{ return(true) }}
        {% endif %}
    {% endfor %}
    {{ return(false) }}
{% endmacro %}


{# A share or a weight as a number, with 50% as 0.5. #}
{% macro share_or_none(value) %}
    {% set is_percentage = value is string and (value | trim).endswith('%') %}
    {% set number = spillover.number_or_none((value | trim)[:-1] if is_percentage else value) %}
    {{ return(none if number is none or number < 0 else number / 100 if is_percentage else number) }}
{% endmacro %}


{% macro refuse_share(key, value, problems) %}
    {{ return(spillover.refuse(
        key, 'is ' ~ value ~ '. Give a number from 0 to 1, a percentage such as 50%, or a weight such as 50', problems
    )) }}
{% endmacro %}
