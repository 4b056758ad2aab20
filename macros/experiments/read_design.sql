{# An experiment's arms and what is compared with control. A plain arm is the target that gives it everything. #}
{% macro read_design(key, given, problems) %}
    {% set arms = spillover.expect_named(key ~ '.arms', given.get('arms'), problems) %}
    {% if arms | length < 2 %}
        {% do spillover.refuse(
            key ~ '.arms', 'has fewer than two arms. List the control and at least one more', problems
        ) %}
    {% endif %}
    {% set names = arms | map(attribute='name') | map('lower') | list %}
    {% set shares = spillover.read_shares(key ~ '.arms', arms, problems, may_be_zero=false) %}
    {% set control = spillover.expect_choice(key ~ '.control', given.get('control', 'control'), names, problems) %}
    {% set default_arm = given.get('default_arm') is not none
        and spillover.expect_choice(key ~ '.default_arm', given.default_arm, names, problems) %}
    {% if problems %}{{ return({}) }}{% endif %}

    {% set comparisons = [] %}
    {% for arm in arms if arm.name | lower != control %}
        {% set all_to_it = [0] * (arm.number - 1) + [1] + [0] * (arms | length - arm.number) %}
        {% do comparisons.append({'arm': arm.name, 'shares': all_to_it}) %}
    {% endfor %}
    {% for target in spillover.expect_named(key ~ '.targets', given.get('targets') or {}, problems) %}
        {% set target_key = key ~ '.targets.' ~ target.name %}
        {% if target.name | lower in names %}
            {% do spillover.refuse(target_key, 'is also the name of an arm. Rename it', problems) %}
        {% endif %}
        {% set target_shares = spillover.read_mixture(target_key, target.value, names, problems) %}
        {% if target_shares[names.index(control)] == 1 %}
            {% do spillover.refuse(target_key, 'is the control itself. Give another arm a share', problems) %}
        {% endif %}
        {% do comparisons.append({'arm': target.name, 'shares': target_shares}) %}
    {% endfor %}

    {% set outside_arms = [] %}
    {% set labels = given.get('outside_arms') %}
    {% for label in (spillover.expect_list(key ~ '.outside_arms', labels, problems) if labels else []) %}
        {% do outside_arms.append(spillover.expect_name(key ~ '.outside_arms', label, problems)) %}
        {% if outside_arms[-1] | lower in names %}
            {% do spillover.refuse(key ~ '.outside_arms', 'has the arm `' ~ label ~ '`. Remove it here', problems) %}
        {% endif %}
    {% endfor %}

    {{ return({
        'arms': arms | map(attribute='name') | list, 'shares': shares, 'comparisons': comparisons,
        'outside_arms': outside_arms, 'control_number': names.index(control) + 1,
        'default_arm_number': names.index(default_arm) + 1 if default_arm else none,
    }) }}
{% endmacro %}


{# A target's shares, with one for each of the arms' `names`: 0 for those that it leaves out. #}
{% macro read_mixture(key, given, names, problems=none) %}
    {% set mixture, by_name = spillover.expect_named(key, given, problems), dict.fromkeys(names, 0) %}
    {% for part, share in zip(mixture, spillover.read_shares(key, mixture, problems)) %}
        {% if part.name | lower not in names %}
            {% do spillover.refuse(key, 'has no support: the experiment never shows `' ~ part.name ~ '`. Use only: '
                ~ names | join(', '), problems) %}
        {% endif %}
        {% do by_name.update({part.name | lower: share}) %}
    {% endfor %}
    {{ return(by_name.values() | list) }}
{% endmacro %}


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


{# A percentage or Jinja is a mistaken number. As SQL it would stop every experiment. #}
{% macro is_expression(share) %}
    {{ return(share is string and share | trim and not spillover.has_jinja(share)
        and spillover.number_or_none((share | trim).rstrip('%')) is none) }}
{% endmacro %}
