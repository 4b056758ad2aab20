{# An experiment's arms and what is compared with control. A plain arm is the target that gives it everything. #}
{% macro read_design(key, given, problems) %}
    {% set listed = spillover.expect_named(key ~ '.arms', given.get('arms'), problems) %}
    {% do spillover.expect_within_limit(key ~ '.arms', listed | length, 'arms', problems) %}
    {% do spillover.weights_to_shares(key ~ '.arms', listed, problems) %}
    {% set arms = listed | rejectattr('value', 'equalto', 0) | list %}
    {% set unused = listed | selectattr('value', 'equalto', 0) | map(attribute='name') | list %}
    {% if arms | length < 2 %}
        {% do spillover.refuse(key ~ '.arms', 'has fewer than two arms' ~ (' with a share above 0' if unused else '')
            ~ '. List the control and at least one more, with the shares that they had in the test', problems) %}
    {% endif %}
    {% set names = arms | map(attribute='name') | map('lower') | list %}
    {% set shares = spillover.read_shares(key ~ '.arms', arms, problems) %}
    {% set control = spillover.expect_choice(key ~ '.control', given.get('control', 'control'), names, problems) %}
    {% set default_arm = given.get('default_arm') is not none
        and spillover.expect_choice(key ~ '.default_arm', given.default_arm, names, problems) %}
    {% if problems %}{{ return({}) }}{% endif %}

    {% set comparisons, is_paired = [], arms | length > 2 and arms | length - 1 <= spillover.limits().paired_arms %}
    {% for arm in arms %}
        {% set all_to_it = [0] * loop.index0 + [1] + [0] * (arms | length - loop.index) %}
        {% do comparisons.append({
            'arm': arm.name, 'arm_number': loop.index, 'is_paired': is_paired, 'shares': all_to_it,
        }) if arm.name | lower != control %}
    {% endfor %}
    {% for target in spillover.expect_named(key ~ '.targets', given.get('targets') or {}, problems) %}
        {% set target_key = key ~ '.targets.' ~ target.name %}
        {% if target.name | lower in names %}
            {% do spillover.refuse(target_key, 'is also the name of an arm. Rename it', problems) %}
        {% endif %}
        {% set target_shares = spillover.read_mixture(target_key, target.value, names, problems, takes_weights=true) %}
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
    {# An arm with a share of 0 is outside the test. #}
    {% for name in unused if name | lower not in outside_arms | map('lower') | list %}
        {% do outside_arms.append(name) %}
    {% endfor %}

    {{ return({
        'arms': arms | map(attribute='name') | list, 'shares': shares, 'comparisons': comparisons,
        'outside_arms': outside_arms, 'control_number': names.index(control) + 1,
        'default_arm_number': names.index(default_arm) + 1 if default_arm else none,
    }) }}
{% endmacro %}


{# A target's shares, with one for each of the arms' `names`: 0 for those that it leaves out. #}
{% macro read_mixture(key, given, names, problems=none, takes_weights=false) %}
    {% set mixture, by_name = spillover.expect_named(key, given, problems), dict.fromkeys(names, 0) %}
    {% do spillover.weights_to_shares(key, mixture, problems) if takes_weights %}
    {% for part, share in zip(mixture, spillover.read_shares(key, mixture, problems)) %}
        {% if part.name | lower not in names %}
            {% do spillover.refuse(key, 'has no support: the experiment never shows `' ~ part.name ~ '`. Use only: '
                ~ names | join(', '), problems) %}
        {% endif %}
        {% do by_name.update({part.name | lower: share}) %}
    {% endfor %}
    {{ return(by_name.values() | list) }}
{% endmacro %}
