{#
    Each expect_ macro returns a value in its plain type, or stops with the key and the cure. Given a list of
    `problems`, it adds the message there instead and returns nothing, so that one experiment cannot stop the others.
#}

{% macro refuse(key, problem, problems=none) %}
    {% set message = '`' ~ key ~ '` ' ~ problem
        ~ (', as dbt does not render Jinja inside a nested setting.' if spillover.has_jinja(problem) else '.') %}
    {% do exceptions.raise_compiler_error('spillover: ' ~ message) if problems is none else problems.append(message) %}
    {{ return(none) }}
{% endmacro %}


{% macro refuse_pair(key, other, reason, problems=none) %}
    {% do spillover.refuse(
        key, 'cannot be used with ' ~ other ~ '. ' ~ reason ~ '; remove one of the two', problems
    ) %}
{% endmacro %}


{# dbt renders a top-level string var to text, so a number from env_var() arrives as text. #}
{% macro number_or_none(value) %}
    {% set is_number = value is not boolean
        and modules.re.fullmatch('[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?', value | string | trim) %}
    {{ return(value | string | trim | float if is_number else none) }}
{% endmacro %}


{% macro expect_number(key, value, lowest, highest, problems=none) %}
    {% set number = spillover.number_or_none(value) %}
    {{ return(number if number is not none and number >= lowest and number <= highest else spillover.refuse(
        key, 'is ' ~ value ~ '. Give a number from ' ~ lowest ~ ' to ' ~ highest, problems
    )) }}
{% endmacro %}


{% macro expect_fraction(key, value, problems=none) %}
    {% set number = spillover.number_or_none(value) %}
    {{ return(number if number is not none and number > 0 and number < 1
        else spillover.refuse(key, 'is ' ~ value ~ '. Give a number above 0 and below 1', problems)) }}
{% endmacro %}


{# An allowance of 0 is none, which lets one experiment go without the project's. #}
{% macro expect_allowance(key, value, problems=none) %}
    {{ return(spillover.expect_number(key, value, 0, 10, problems) or none) }}
{% endmacro %}


{% macro expect_integer(key, value, lowest, highest=10 ** 15, problems=none) %}
    {% set number = spillover.expect_number(key, value, lowest, highest, problems) %}
    {{ return(number | int if number is not none and number == number | int
        else spillover.refuse(key, 'is ' ~ value ~ '. Give a whole number', problems)) }}
{% endmacro %}


{% macro expect_choice(key, value, choices, problems=none) %}
    {% set choice = value | string | trim | lower %}
    {{ return(choice if choice in choices
        else spillover.refuse(key, 'is ' ~ value ~ '. Use one of: ' ~ choices | join(', '), problems)) }}
{% endmacro %}


{% macro expect_boolean(key, value, problems=none) %}
    {{ return(spillover.expect_choice(key, value, ['true', 'false'], problems) == 'true') }}
{% endmacro %}


{% macro expect_date(key, value, problems=none) %}
    {% set parts = modules.re.fullmatch('([1-9][0-9]{3})-(0[1-9]|1[0-2])-([0-3][0-9])', value | string | trim) %}
    {% set day = parts and modules.datetime.date(parts[1] | int, parts[2] | int, 1)
        + modules.datetime.timedelta(days=parts[3] | int - 1) %}
    {{ return(day.isoformat() if day and day.isoformat() == parts[0]
        else spillover.refuse(key, 'is ' ~ value ~ '. Give a calendar date as YYYY-MM-DD', problems)) }}
{% endmacro %}


{% macro expect_mapping(key, value, known_keys=none, problems=none) %}
    {% if value is not mapping %}
        {{ return(spillover.refuse(key, 'is ' ~ value ~ '. Give a mapping, as in {name: value}', problems) or {}) }}
    {% endif %}
    {% for name in value if known_keys is not none and name not in known_keys %}
        {% do spillover.refuse(
            key, 'has the unknown key `' ~ name ~ '`. Use only: ' ~ known_keys | join(', '), problems
        ) %}
    {% endfor %}
    {{ return(value) }}
{% endmacro %}


{% macro expect_list(key, value, problems=none) %}
    {{ return(value if value is not string and value is not mapping and value is iterable and value else
        spillover.refuse(key, 'is ' ~ value ~ '. Give a list of at least one item, as in [a, b]', problems) or []) }}
{% endmacro %}


{% macro expect_expression(key, value, problems=none) %}
    {% set is_sql = value is string and value | trim and not ('{' in value and spillover.has_jinja(value)) %}
    {{ return(value | string | trim if value is number or is_sql
        else spillover.refuse(key, 'is ' ~ value ~ '. Give a column name or a SQL expression', problems)) }}
{% endmacro %}


{% macro expect_name(key, value, problems=none) %}
    {% if value is boolean or value is none or not value | string | trim %}
        {% do spillover.refuse(
            key, 'has the name `' ~ value ~ '`. Give a name, in quotes if YAML reads it as true, false or null',
            problems
        ) %}
    {% endif %}
    {{ return(value | string | trim) }}
{% endmacro %}


{# A mapping by the user's own names, as a list of {name, value, number} sorted so that order in YAML never matters. #}
{% macro expect_named(key, mapping, problems=none) %}
    {% set by_folded_name = {} %}
    {% for given_name, value in spillover.expect_mapping(key, mapping, none, problems).items() %}
        {% set name = spillover.expect_name(key, given_name, problems) %}
        {% if name | lower in by_folded_name %}
            {% do spillover.refuse(
                key, 'names `' ~ name ~ '` twice, as case and outer spaces do not count. Rename one', problems
            ) %}
        {% endif %}
        {% do by_folded_name.update({name | lower: {'name': name, 'value': value}}) %}
    {% endfor %}
    {% set items = [] %}
    {% for _, item in by_folded_name | dictsort %}
        {% do items.append(dict(item, number=loop.index)) %}
    {% endfor %}
    {{ return(items) }}
{% endmacro %}


{% macro expect_named_expressions(key, mapping) %}
    {% set items = spillover.expect_named(key, mapping) %}
    {% for item in items %}
        {% do item.update({'value': spillover.expect_expression(key ~ '.' ~ item.name, item.value)}) %}
    {% endfor %}
    {{ return(items) }}
{% endmacro %}


{# dbt renders a var only if it is text as a whole. The pattern spares SQL's own braces. #}
{% macro has_jinja(text) %}
    {{ return(modules.re.search('[{][{]-? *(target[.]|[a-zA-Z_][a-zA-Z0-9_.]* *[(|])|[{]%-? *(if|for|set) ', text)) }}
{% endmacro %}
