{# What follows for a cell of a table of definitions if it comes from one of guessed_columns(). #}

{#
    The cell `text` under `header` as its seed's file has it, if that can be told. Otherwise `row` gets a doubt for each
    way in which the value can have changed. `name` is our name for the column.
#}
{% macro as_saved(row, experiment, header, name, text, guessed) %}
    {% set sources = spillover.columns_behind(guessed, header, text) %}
    {% for column in sources if column.is_time and column.saved %}
        {% set saved = column.saved.get(experiment ~ '|' ~ text) or column.saved.get('|' ~ text) %}
        {% if saved %}{{ return(saved) }}{% endif %}
    {% endfor %}
    {% for column in sources %}
        {% set doubt = spillover.doubt_of_time(name, text, column) if column.is_time
            else spillover.doubt_of_number(name, text, column) %}
        {% do row.doubts.append(dict(doubt, name=name, text=text, column=column)) if doubt %}
    {% endfor %}
    {{ return(text) }}
{% endmacro %}


{#
    The guessed columns that can feed a cell: those of its name or, if a model has renamed the column, those of the
    user's own that hold times, or this number.
#}
{% macro columns_behind(guessed, header, text) %}
    {% set name, found = spillover.fold_header(header), [] %}
    {% for column in guessed.columns if column.name == name or name not in guessed.names and column.name not in
        guessed.ours and (spillover.match_time(text) if column.is_time else text in column.stored) %}
        {% do found.append(column) %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}


{# A time that comes straight from a seed, and has no zone by now, has lost it for good. #}
{% macro doubt_of_time(name, text, column) %}
    {% set is_lost = column.is_direct and spillover.zones_of([text]) == ['none'] %}
    {% if name not in ['started_at', 'ended_at'] or not (is_lost or column.may_have_moved) %}
        {{ return(none) }}
    {% endif %}
    {{ return({'harm': 'lost its time zone' if is_lost else 'been read in the wrong time zone', 'is_sure': is_lost}) }}
{% endmacro %}


{# Shares keep their ratios without a % sign, and a single digit was never a list. #}
{% macro doubt_of_number(name, text, column) %}
    {% set is_fraction, harms = name in ['margin', 'shift_allowance'], [] %}
    {% do harms.append('been rounded') if column.may_be_rounded and (is_fraction or name == 'share') %}
    {% do harms.append('lost a % sign') if column.may_have_lost_sign and is_fraction %}
    {% do harms.append('lost a comma') if column.may_have_lost_sign and name == 'outside_arms' and text | length > 1 %}
    {% set is_sure = column.saved is not none and text in column.stored and text | float not in column.saved %}
    {{ return({'harm': harms | join(' or '), 'is_sure': is_sure} if harms else none) }}
{% endmacro %}


{#
    Makes an entry invalid if a value of its `rows` is known to have changed, and gives it a caution if one may have.
    Doubts about the columns `unneeded` do not count.
#}
{% macro add_doubts(entry, key, rows, unneeded=[]) %}
    {% set doubts = [] %}
    {% for row in rows %}{% do doubts.extend(row.doubts | rejectattr('name', 'in', unneeded) | list) %}{% endfor %}
    {% if doubts %}
        {% set doubt = (doubts | selectattr('is_sure') | list or doubts)[0] %}
        {% set words = 'is ' ~ doubt.text ~ (', having ' if doubt.is_sure else ', but may have ') ~ doubt.harm
            ~ ' when dbt loaded the seed. ' ~ spillover.text_type_cure(rows[0].doubted_columns) %}
        {% do spillover.refuse(key ~ '.' ~ doubt.name, words, entry.problems if doubt.is_sure else entry.cautions) %}
    {% endif %}
{% endmacro %}


{# The lines of dbt_project.yml that make text of the guessed `columns`. #}
{% macro text_type_cure(columns) %}
    {% set by_seed, entries = {}, [] %}
    {% for column in columns %}
        {# Snowflake reports a header in upper case, and column_types needs the file's spelling. #}
        {% set header = column.header | lower if column.header == column.header | upper else column.header %}
        {% set line = (header if modules.re.fullmatch('[A-Za-z0-9_ ]+', header) else tojson(header))
            ~ ': ' ~ dbt.type_string() | lower %}
        {% set path = column.seed.fqn | join(': {') %}
        {% do by_seed.update({path: by_seed.get(path, []) + [line]}) %}
    {% endfor %}
    {% for path, lines in by_seed.items() %}
        {% do entries.append('`' ~ path ~ ': {+column_types: {' ~ lines | unique | join(', ') ~ '}}'
            ~ '}' * (path.split(': {') | length - 1) ~ '`') %}
    {% endfor %}
    {{ return('Under `seeds:` in dbt_project.yml, add ' ~ entries | join(' and ')
        ~ '. Then run dbt seed --full-refresh') }}
{% endmacro %}
