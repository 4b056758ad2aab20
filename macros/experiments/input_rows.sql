{#
    The rows of the optional input table spillover_`name`, without the empty ones. A row has:
    cells            its values as text, under our names for the `required` and `optional` columns
    unread           its other values, by their headers
    problems         what is wrong with it, as the ends of sentences about its experiment
    doubts           its values that may have changed while dbt loaded a seed
    is_enabled       false if it is disabled or deleted, true if it says that it is enabled, and otherwise absent
    has_days         whether its table has a column for a start or an end
    doubted_columns  the seeds' columns behind the doubts of all rows, so that one cure removes them all
#}
{% macro input_rows(name, required, optional) %}
    {% set key = 'spillover_' ~ name %}
    {% set table = spillover.input_relation(name) if spillover.has_var(key) %}
    {% if not table or not spillover.is_building() %}
        {{ return([]) }}
    {% elif '__dbt__cte__' in table %}
        {% do spillover.refuse(key, 'is an ephemeral model, which cannot be queried. Materialize it as a view') %}
    {% endif %}
    {% set found = run_query('select * from ' ~ table ~ ' limit ' ~ (spillover.limits().rows + 1)) %}
    {% do spillover.expect_within_limit(key, found.rows | length, 'rows') %}
    {% if not found.rows %}
        {% do log('spillover: `' ~ key ~ '` has no rows.', info=true) %}
        {{ return([]) }}
    {% endif %}

    {% set headers = found.column_names | list %}
    {% set known = required + optional + ['enabled', '_fivetran_deleted'] %}
    {% set columns = spillover.match_headers(key, headers, required, known) %}
    {% set names = found.rows | map(attribute=columns.index('experiment')) | map('string') | map('trim') | list %}
    {% set guessed = dict(spillover.guessed_columns(table), ours=known | map('replace', '_', '') | list) %}
    {% set zoned_times = spillover.zoned_times(table, found, columns, guessed.is_seed) %}
    {% set has_days = ['start_day', 'end_day', 'started_at', 'ended_at'] | select('in', columns) | list != [] %}

    {# In other columns a guessed type does no harm, or an arm's changed name is found in no assignment. #}
    {% set fragile = ['started_at', 'ended_at', 'end_day', 'share', 'outside_arms', 'margin', 'shift_allowance'] %}
    {% set rows, doubted_columns = [], [] %}
    {% for values in found.rows %}
        {% set experiment = names[loop.index0] %}
        {% set row = {
            'cells': {}, 'unread': {}, 'problems': [], 'doubts': [], 'has_days': has_days,
            'doubted_columns': doubted_columns,
        } %}
        {% for header, column, value in zip(headers, columns, values) if value is not none %}
            {% set text = value | string | trim %}
            {% set text = zoned_times.get(header ~ '|' ~ text, text) %}
            {% set text = spillover.as_saved(row, experiment, header, column, text, guessed)
                if guessed.columns and column in fragile else text %}
            {# Spark and pandas write these for an empty cell, but an arm or a metric may have such a name. #}
            {% if not text or text in ['None', 'NaN', 'nan', 'NaT']
                and column not in ['arm', 'metric', 'control', 'default_arm'] %}
            {% elif not column %}
                {% do row.unread.update({header: text}) %}
            {% elif row.cells.get(column, text) == text %}
                {% do row.cells.update({column: text}) %}
            {% else %}
                {% do row.problems.append('has two columns for `' ~ column ~ '`, and they differ. Keep one') %}
            {% endif %}
        {% endfor %}
        {% do spillover.read_enabled(row) if 'enabled' in columns or '_fivetran_deleted' in columns %}
        {% do rows.append(row) if row.cells.values() | reject('equalto', 'None') | list %}
        {% for doubt in row.doubts if doubt.column not in doubted_columns %}
            {% do doubted_columns.append(doubt.column) %}
        {% endfor %}
    {% endfor %}
    {{ return(rows) }}
{% endmacro %}


{# Moves a row's cells `enabled` and `_fivetran_deleted` into its `is_enabled`. #}
{% macro read_enabled(row) %}
    {% for column in ['enabled', '_fivetran_deleted'] if column in row.cells %}
        {% set value = spillover.cell_as_boolean(row.cells.pop(column)) %}
        {% if value is string %}
            {% do row.problems.append('has ' ~ value ~ ' in its column `' ~ column ~ '`. Write true or false') %}
        {% elif column == 'enabled' or value %}
            {% do row.update({'is_enabled': value and column == 'enabled'}) %}
        {% endif %}
    {% endfor %}
{% endmacro %}


{# Any other text is left as it is, for a message to quote. #}
{% macro cell_as_boolean(text) %}
    {{ return(true if text | lower in ['true', 't', 'yes', 'y', '1', '1.0']
        else false if text | lower in ['false', 'f', 'no', 'n', '0', '0.0'] else text) }}
{% endmacro %}


{% macro fold_header(header) %}{{ return(modules.re.sub('[\\s_\ufeff-]', '', header | lower)) }}{% endmacro %}


{# Our name for each of `headers`, or none for a column that is the user's own. #}
{% macro match_headers(key, headers, required, ours) %}
    {# spillover__experiments has these two names for the same keys. #}
    {% set other_names = {'control': 'control_arm', 'sequential': 'is_sequential'} %}
    {% set known, columns, unread = {}, [], [] %}
    {% for column in ours %}
        {% for name in [column, other_names.get(column, column)] %}
            {% do known.update({name.replace('_', ''): column}) %}
        {% endfor %}
    {% endfor %}
    {% for header in headers %}
        {% do columns.append(known.get(spillover.fold_header(header))) %}
        {% do unread.append(header | trim) if not columns[-1] %}
    {% endfor %}
    {% for column in required if column not in columns %}
        {% do spillover.refuse(key, 'lacks the column `' ~ column ~ '`. It needs ' ~ required | join(', ')
            ~ ', and has `' ~ headers | join('`, `') ~ '`'
            ~ ('. If it is a seed, set its delimiter in its config' if headers | length == 1 else '')) %}
    {% endfor %}
    {% do log('spillover: these columns of `' ~ key ~ '` are not read: ' ~ unread | join(', '), info=true) if unread %}
    {{ return(columns) }}
{% endmacro %}


{# The items of a cell that holds an array, which dbt hands over as JSON, or names joined by commas. #}
{% macro cell_as_list(text) %}
    {% set json_text = '"([^"\\\\\\x00-\\x1f]|\\\\["\\\\/bfnrt]|\\\\u[0-9a-fA-F]{4})*"' %}
    {% if modules.re.fullmatch('\\[\\s*' ~ json_text ~ '(\\s*,\\s*' ~ json_text ~ ')*\\s*\\]', text) %}
        {{ return(fromjson(text) | map('trim') | select | list) }}
    {% endif %}
    {% set is_array, items = text[0] ~ text[-1] in ['[]', '{}'], [] %}
    {% for item in (text[1:-1] if is_array else text).split(',') | map('trim') %}
        {% do items.append(item.strip('"\'') if is_array else item) %}
    {% endfor %}
    {{ return(items | select | list) }}
{% endmacro %}


{# A value may stand on one of an experiment's rows or on all, but they must agree in all but case. #}
{% macro set_once(mapping, name, value, key, problems) %}
    {% if mapping.get(name, value) | string | lower != value | string | lower %}
        {% do spillover.refuse(key ~ '.' ~ name, 'differs between rows. Give it one value', problems) %}
    {% endif %}
    {% do mapping.update({name: value}) %}
{% endmacro %}
