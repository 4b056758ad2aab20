{# What the definitions are compared with, for each closed experiment by its name in lower case. #}
{% macro closed_experiments(settings) %}
    {% set tables, closed = spillover.archive_tables('spillover__archive') if settings.archive else [], {} %}
    {# With a trajectory for each viewer, rows of format 1 have as last_day the last day on which a new viewer came. #}
    {% set facts = {
        'definition': 'definition', 'redefinition': 'redefinition', 'closing_id': 'closing_id',
        'baseline_fit': 'baseline_fit', 'closed_on': 'closed_on', 'start_day': 'start_day', 'first_day': 'first_day',
        'last_day': 'end_day' if settings.trajectory == 'viewer' else 'coalesce(last_day, end_day)',
        'history_days': 'history_days', 'listed_creators': 'listed_creators', 'sessions': 'sessions',
        'creator_results': "case when per = 'creator' then 1 else 0 end",
    } %}
    {% set query %}
        with marked as ({{ spillover.mark_copies(spillover.archived_rows(settings, tables)) }}),

        outcomes as (
            select distinct
                experiment,
                coalesce('`' || decision || '` for ' || arm, '`' || verdict || '` for ' || arm || ' on ' || metric)
                    as outcome
            from marked
            where is_kept
        )

        select facts.*, listed.outcome
        from (
            select experiment {%- for name, value in facts.items() %}, max({{ value }}) as {{ name }}{% endfor %}
            from marked
            where is_kept
            group by experiment
        ) as facts
        inner join (
            select experiment, {{ spillover.comma_list('outcome') }} as outcome from outcomes group by experiment
        ) as listed on facts.experiment = listed.experiment
    {% endset %}
    {% for row in (run_query(query).rows if tables else []) %}
        {% set found = {} %}
        {% for name, value in zip(['experiment'] + facts | list + ['outcome'], row) %}
            {% do found.update({name: none if value is none
                else (value | string)[:10] if name.endswith(('_day', '_on'))
                else value | int if name in ['history_days', 'listed_creators', 'sessions', 'creator_results']
                else value | string}) %}
        {% endfor %}
        {% do closed.update({found.experiment | lower: found}) %}
    {% endfor %}
    {{ return(closed) }}
{% endmacro %}


{# Whether the definition `given` has none of the days of the closed experiment, and so is another experiment. #}
{% macro has_other_days(given, closed) %}
    {% set days = {} %}
    {% for key in ['start', 'end'] if given is mapping and given.get(key) %}
        {% do days.update({key: spillover.expect_date(key, given[key], [])}) %}
    {% endfor %}
    {% set starts_after = days.get('start') and closed.last_day and days.start > closed.last_day %}
    {% set ends_before = days.get('end') and closed.start_day and days.end < closed.start_day %}
    {{ return(starts_after or ends_before) }}
{% endmacro %}


{#
    The keys in which today's definition differs from the `archived` one, both as JSON, each with the change in words.
    A key that is null or at its default says nothing, so a column that was added later changes no closed experiment.
    Nor does a row that is `left_out`, since flag tools disable and delete the rows of finished tests.
#}
{% macro changed_keys(archived, today, left_out={}) %}
    {% if archived == today %}
        {{ return({}) }}
    {% elif fromjson(today) is not mapping %}
        {{ return({'arms': '`arms` is now not set'}) }}
    {% endif %}
    {% set defaults = {
        'control': 'control', 'sequential': false, 'launch_to': 'everyone', 'outside_arms': ['none'],
        'shift_allowance': 0,
    } %}
    {% set now, changes = fromjson(today | lower), {} %}
    {% set before = spillover.without_left_out(fromjson(archived | lower), now, left_out) %}
    {% for key in (before | list + now | list) | unique | sort if key != 'enabled' %}
        {% set meanings, words = [], [] %}
        {% for folded, written in [[before, archived], [now, today]] %}
            {% set value = fromjson(written).get(key) %}
            {% do meanings.append(defaults.get(key) if folded.get(key) is none else folded[key]) %}
            {% do words.append('not set' if value is none else value if value is string else tojson(value)) %}
        {% endfor %}
        {% do changes.update({key: '`' ~ key ~ '` was ' ~ words[0] ~ ' and is now ' ~ words[1]})
            if meanings[0] != meanings[1] %}
    {% endfor %}
    {{ return(changes) }}
{% endmacro %}


{# The columns of stg_spillover__definitions that say what an experiment's closed result was, if it is reopened. #}
{% macro read_reopening(closed, definition, design) %}
    {% set changes = spillover.changed_keys(closed.definition, definition) %}
    {% set story = 'It was closed on ' ~ closed.closed_on ~ ' as ' ~ closed.outcome ~ ', and reopened with another '
        ~ 'definition: ' ~ changes.values() | join('; ') ~ '.' if changes else none %}
    {% set first_day = closed.start_day or closed.first_day %}
    {% set counts_as_many = (design.start_day or '') <= (first_day or '')
        and (design.final_day or closed.last_day) >= closed.last_day
        and 'skip_days' not in changes and 'only_sessions' not in changes
        and (design.baseline_fit != 'holdout' or closed.baseline_fit == 'holdout') %}
    {{ return({
        'is_reopened': true, 'redefinition': [closed.redefinition, story] | select | join(' ') or none,
        'closing_id': closed.closing_id, 'closed_last_day': closed.last_day,
        'closed_first_day': none if closed.baseline_fit == 'before' or not first_day
            else spillover.add_days(first_day, -(closed.history_days or 0)),
        'closed_sessions': closed.sessions if counts_as_many else none, 'had_activity': closed.creator_results,
    }) }}
{% endmacro %}
