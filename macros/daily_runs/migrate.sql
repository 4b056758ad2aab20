{#
    Brings the stored tables of an earlier release into today's format. No other macro knows the earlier ones.

    1   numbered its metrics, had no session lengths, and computed every day of the log
    2   numbered its metrics, and its ledger did not count the sums
    3   had no openings
    4   had no viewer levels

    A column that an earlier format lacks reads as null, like that of a metric which was added later. Each table is
    swapped whole and the ledger last, so the next run finishes what a killed one began.
#}
{% macro migrate(settings) %}
    {% set header = spillover.read_stored_header() %}
    {% set is_older = (header.format_version or 0) | int < spillover.format_version() %}
    {% for name in spillover.stored_sums() if is_older and (header.is_incremental or settings.incremental) %}
        {% set table, is_ledger = spillover.stored_relation(name), name == 'int_spillover__log_days' %}
        {% set columns = spillover.migrated_columns(settings, table, is_ledger) if table %}
        {% if columns %}
            {% set node = graph.nodes['model.spillover.' ~ name] %}
            {% set path = {'database': node.database, 'schema': node.schema, 'identifier': node.alias} %}
            {% set source = spillover.with_sum_counts(table) if is_ledger else table %}
            {% do columns.update({spillover.migration_mark(): 'true'}) %}
            {% do spillover.replace_table(
                this.incorporate(path=path, type='table'), spillover.select_values(columns, source)
            ) %}
        {% endif %}
    {% endfor %}
{% endmacro %}


{# A table with this column was written under the migration's config, and so lacks the partitions of its own model. #}
{% macro migration_mark() %}{{ return('is_migrated') }}{% endmacro %}


{#
    A mapping from each column in today's format to the SQL that gives it. It is empty if the table is to stay as it is:
    because it needs no change, or because only its own settings can tell its metrics apart. It then counts as stored
    under other settings.
#}
{% macro migrated_columns(settings, table, is_ledger) %}
    {% set names, numbered = spillover.column_names(table), [] %}
    {% for name in names if modules.re.search('(rewards?|to_go|spent)_[0-9]{1,4}$', name) %}
        {% do numbered.append(name) %}
    {% endfor %}
    {% set earlier = spillover.earlier_settings(settings, table) if numbered %}
    {% if not (earlier if numbered else is_ledger) %}
        {{ return({}) }}
    {% endif %}

    {% set columns = dict(zip(names, names)) %}
    {% set if_same = "case when fingerprint = '" ~ spillover.fingerprint(earlier) ~ "' then " if numbered %}
    {% for name in numbered %}
        {% set number = name.split('_')[-1] %}
        {% set renamed = spillover.stored_name(name[:-(number | length) - 1], earlier.metrics[number | int - 1]) %}
        {% set value = if_same ~ columns.pop(name) ~ ' end' %}
        {% do columns.update({renamed: 'coalesce(' ~ renamed ~ ', ' ~ value ~ ')' if renamed in names else value}) %}
    {% endfor %}
    {% do columns.update({
        'basis': if_same ~ spillover.text_literal(spillover.basis(settings)) ~ ' end',
        'holdout_share': if_same ~ spillover.stored_holdout(earlier) ~ ' end',
        'day_number': spillover.day_key('log_day'),
    }) if is_ledger and numbered %}
    {% if is_ledger %}
        {#
            Where the ledger has no count, the sums are accepted as they are. Damage still shows where a day's sessions
            have no sums, or where the two tables count them differently.
        #}
        {% for name, found in {
            'sum_rows': 'found_rows, session_rows', 'sum_sessions': 'length_sessions, found_sessions',
            'sum_impressions': 'found_impressions', 'length_rows': 'found_lengths',
        }.items() %}
            {% set values = ([name] if name in names else []) + [found, 0] %}
            {% do columns.update({name: spillover.as_bigint('coalesce(' ~ values | join(', ') ~ ')')}) %}
        {% endfor %}
        {% set every_day = spillover.text_literal(tojson([spillover.all_days()])) %}
        {% do columns.update({
            'computed_days': 'coalesce(computed_days, ' ~ every_day ~ ')' if 'computed_days' in names else every_day,
            'format_version': spillover.format_version(),
        }) %}
    {% endif %}
    {{ return(columns) }}
{% endmacro %}


{# The ledger, joined to what the other two tables hold on each day. #}
{% macro with_sum_counts(ledger) -%}
    {{ ledger }} as ledger
    left join (
        select session_day, count(*) as found_rows, sum(sessions) as found_sessions,
            sum(impressions) as found_impressions
        from ({{ spillover.select_stored(
            spillover.stored_relation('int_spillover__creator_days'),
            {'session_day': 'date', 'sessions': 'bigint', 'impressions': 'bigint'}
        ) }}) as stored_sums
        group by session_day
    ) as sums on ledger.log_day = sums.session_day
    left join (
        select session_day, count(*) as found_lengths, sum(sessions) as length_sessions
        from ({{ spillover.select_stored(
            spillover.stored_relation('int_spillover__session_lengths'), {'session_day': 'date', 'sessions': 'bigint'}
        ) }}) as stored_lengths
        group by session_day
    ) as lengths on ledger.log_day = lengths.session_day
{%- endmacro %}


{#
    Formats 1 and 2 recorded only a fingerprint of their settings. These are the settings that give it, or none. They
    are found if, since then, at most two metrics were added, or the holdout or the viewer levels were switched.
#}
{% macro earlier_settings(settings, table) %}
    {% set fingerprints = run_query('select distinct fingerprint from ' ~ table).rows | map(attribute=0) | list %}
    {% set subsets = [settings.metrics] %}
    {% for metric in settings.metrics %}
        {% for subset in subsets[:] if subset | length > settings.metrics | length - 2 %}
            {% do subsets.append(subset | rejectattr('number', 'eq', metric.number) | list) %}
        {% endfor %}
    {% endfor %}
    {% for metrics in subsets %}
        {% for needs_holdout in [false, true] %}
            {% set earlier = dict(settings, metrics=metrics, needs_holdout=needs_holdout, viewer_level_days=none) %}
            {% if spillover.fingerprint(earlier) in fingerprints %}{{ return(earlier) }}{% endif %}
        {% endfor %}
    {% endfor %}
    {{ return(none) }}
{% endmacro %}
