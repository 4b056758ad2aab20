{#
    dbt guesses the type of a seed's column, and the guess can change a value. So each table of definitions is followed
    back to its seeds. A cell that comes from a column that is not text is held against the seed's file if the engine
    can read that, and is otherwise in doubt.
#}

{# The seeds that `table` is or is built from, each with `is_direct` for the first case. #}
{% macro seeds_behind(table) %}
    {% set name = modules.re.sub('["`]', '', table).split('.')[-1] | trim | lower %}
    {% set by_alias, seeds, seen = {}, [], [] %}
    {% for id, node in graph.nodes.items() if node.resource_type in ['seed', 'model', 'snapshot'] %}
        {% set alias = node.alias | lower %}
        {% do by_alias.update({alias: id}) if alias not in by_alias or id in model.depends_on.nodes %}
    {% endfor %}
    {% set waiting = [by_alias[name]] if name in by_alias else [] %}
    {% for _ in range(graph.nodes | length) %}
        {% if not waiting %}{% break %}{% endif %}
        {% set id = waiting.pop() %}
        {% set node = graph.nodes[id] %}
        {% do seeds.append({'node': node, 'is_direct': id == by_alias[name]}) if node.resource_type == 'seed' %}
        {% for parent in node.depends_on.get('nodes') or [] %}
            {# A source may be a seed's table under another name. #}
            {% set found = parent if parent in graph.nodes
                else by_alias.get(graph.sources[parent].identifier | lower) if parent in graph.sources %}
            {% if found and found not in seen %}
                {% do [seen.append(found), waiting.append(found)] %}
            {% endif %}
        {% endfor %}
    {% endfor %}
    {{ return(seeds) }}
{% endmacro %}


{#
    The `columns` of numbers or times in the seeds behind `table`, and the folded `names` of all their columns. Besides
    what guessed_times() or guessed_numbers() says of it, a column has:
    seed, header, name  its seed's node, its header, and that header folded
    is_direct           whether the seed is `table` itself
    stored              its stored values, as text
#}
{% macro guessed_columns(table) %}
    {% set seeds = spillover.seeds_behind(table) %}
    {% set guessed = {'columns': [], 'names': [], 'is_seed': seeds | selectattr('is_direct') | list != []} %}
    {% for seed in seeds %}
        {% set node, other = seed.node, seed.node.get('defer_relation') %}
        {% set relation = table if seed.is_direct else adapter.get_relation(node.database, node.schema, node.alias)
            or other and adapter.get_relation(other.database, other.schema, other.alias) %}
        {% set found = run_query('select * from ' ~ relation ~ ' limit ' ~ spillover.limits().rows) if relation %}
        {% set headers = found.column_names | list if relation else [] %}
        {% set file = spillover.seed_file(node, headers) if headers else none %}
        {% for header in headers %}
            {% do guessed.names.append(spillover.fold_header(header)) %}
            {% set values = found.rows | map(attribute=loop.index0) | reject('none') | reject('string')
                | map('string') | unique | list %}
            {% set column = dict(seed=node, header=header, name=guessed.names[-1], stored=values) %}
            {% do column.update({'is_direct': seed.is_direct}) %}
            {% if values and spillover.match_time(values[0]) %}
                {% do column.update(spillover.guessed_times(column, relation, file, headers)) %}
                {% do guessed.columns.append(column) %}
            {% elif values and spillover.number_or_none(values[0]) is not none %}
                {% do column.update(spillover.guessed_numbers(column, file)) %}
                {% do guessed.columns.append(column) %}
            {% endif %}
        {% endfor %}
    {% endfor %}
    {{ return(guessed) }}
{% endmacro %}


{#
    For a column of times:
    may_have_moved  whether it can hold other instants than the file does
    saved           the file's text, by the experiment and the stored time joined by a bar, if the file can be read
#}
{% macro guessed_times(column, relation, file, headers) %}
    {% set time, has_zone = adapter.quote(column.header), spillover.match_time(column.stored[0])[5] %}
    {% set instants = column.stored if has_zone else run_query(
        'select distinct ' ~ spillover.with_zone(time, true) ~ ' as instant from (select * from ' ~ relation
        ~ ') as seed where ' ~ time ~ ' is not null'
    ).rows | map(attribute=0) | map('string') | list %}
    {% if not file %}
        {# An engine that parses the text itself drops its offset, even in a connection that is in UTC. #}
        {% set is_cut = spillover.has_declared_type(column) and not has_zone %}
        {% set may_have_moved = is_cut or spillover.zones_of(instants) != ['utc'] %}
        {{ return({'is_time': true, 'may_have_moved': may_have_moved, 'saved': none}) }}
    {% endif %}

    {% set keys, saved = [], {} %}
    {% for header in headers if spillover.fold_header(header) == 'experiment' %}{% do keys.append(header) %}{% endfor %}
    {% set rows = run_query(
        'select distinct ' ~ (adapter.quote(keys[0]) if keys else "''") ~ ' as experiment, ' ~ time ~ ' as saved, '
        ~ 'try_cast(' ~ time ~ ' as timestamp) as loaded from ' ~ file ~ ' where ' ~ time ~ ' is not null'
    ).rows %}
    {% for row in rows %}
        {% set key, text = row[0] | string | trim ~ '|' ~ row[2], row[1] | trim %}
        {% do saved.update({key: text if saved.get(key, text) == text or keys else none}) %}
    {% endfor %}
    {% set zones = spillover.zones_of(rows | map(attribute=1) | map('trim') | list) %}
    {{ return({'is_time': true, 'saved': saved, 'may_have_moved':
        'none' in zones and spillover.zones_of(instants) != ['utc'] if has_zone else 'other' in zones}) }}
{% endmacro %}


{# Which of utc, other and none the zones of `texts` are. #}
{% macro zones_of(texts) %}
    {% set zones = [] %}
    {% for text in texts %}
        {% set time = spillover.match_time(text) %}
        {% do zones.append('none' if not time or not time[5]
            else 'other' if modules.re.search('[1-9]', time[5]) else 'utc') %}
    {% endfor %}
    {{ return(zones | unique | list) }}
{% endmacro %}


{#
    For a column of numbers:
    may_be_rounded      whether it holds whole numbers, and the file can have fractions
    may_have_lost_sign  whether the file can have a % sign or a comma
    saved               the numbers that stand plainly in the file, if that can be read
#}
{% macro guessed_numbers(column, file) %}
    {% set declared = spillover.has_declared_type(column) %}
    {% set is_whole = not modules.re.search('[.eE]', column.stored | join) %}
    {% if not file %}
        {{ return({'may_be_rounded': is_whole and not declared, 'may_have_lost_sign': not declared, 'saved': none}) }}
    {% endif %}

    {% set number, saved = adapter.quote(column.header), [] %}
    {% set texts = run_query(
        'select distinct ' ~ number ~ ' from ' ~ file ~ ' where lower(trim(' ~ number ~ ")) not in ('', 'null')"
    ).rows | map(attribute=0) | list %}
    {% for text in texts %}{% do saved.append(spillover.number_or_none(text)) %}{% endfor %}
    {{ return({
        'may_be_rounded': is_whole and modules.re.search('[.][0-9]*[1-9]|[eE]-', texts | join(' ')) is not none,
        'may_have_lost_sign': none in saved, 'saved': saved,
    }) }}
{% endmacro %}


{# Whether column_types gives the column a type other than text. If it says text, the table is from before that. #}
{% macro has_declared_type(column) %}
    {% for header, type in (column.seed.config.get('column_types') or {}).items()
        if spillover.fold_header(header) == column.name %}
        {{ return(not modules.re.search('char|text|string', type | lower)) }}
    {% endfor %}
    {{ return(false) }}
{% endmacro %}
