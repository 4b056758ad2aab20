{#
    An experiment chooses its rows of the sums by day and by session segment, and never by arm. In these macros `design`
    is the name of a joined table with a period_number, such as the experiments or the slices.
#}

{# How many of the experiment's skip_days lie between two day numbers, both included. #}
{% macro skipped_between(scope, design, first, last) -%}
    {%- for experiment in scope.experiments | selectattr('skip_days') -%}
        {{ 'case ' ~ design ~ '.period_number' if loop.first }} when {{ experiment.experiment_number }} then 0
        {%- for day in experiment.skip_days %}
        + case when {{ spillover.days_between('1970-01-01', day) }} between {{ first }} and {{ last }} then 1 else 0 end
        {%- endfor %}
        {{ 'else 0 end' if loop.last }}
    {%- else -%}
        0
    {%- endfor -%}
{%- endmacro %}


{# How many days from one day number to another are not skipped. #}
{% macro unskipped_days(scope, design, first, last) -%}
    ({{ last }} - ({{ first }}) + 1 - {{ spillover.skipped_between(scope, design, first, last) }})
{%- endmacro %}


{# Whether `day` lies between the days in two columns of `design`, and is not skipped. #}
{% macro is_counted(scope, design, day, first='start_day', last='end_day') -%}
    ({{ spillover.within_days(day, design ~ '.' ~ first, design ~ '.' ~ last) }}
    and {{ spillover.skipped_between(scope, design, spillover.day_number(day), spillover.day_number(day)) }} = 0)
{%- endmacro %}


{# Whether the session segments of `row` have values that the experiment's only_sessions keeps. #}
{% macro is_kept_session(scope, design, row) -%}
    {%- for experiment in scope.experiments | selectattr('only_sessions') -%}
        {{ 'case ' ~ design ~ '.period_number' if loop.first }} when {{ experiment.experiment_number }} then
        {%- for choice in experiment.only_sessions %}
        {{ 'and ' if not loop.first }}{{ spillover.fold_name(row ~ '.segment_' ~ choice.number) }} in (
            {%- for value in choice.kept %}
            {{ spillover.fold_name(spillover.text_literal(value)) }}{{ ',' if not loop.last }}
            {%- endfor %}
        )
        {%- endfor %}
        {{ 'else true end' if loop.last }}
    {%- else -%}
        true
    {%- endfor -%}
{%- endmacro %}


{# Whether a row with a session_day, is_holdout and session segments belongs to a slice. #}
{% macro in_slice(scope, slice, row) -%}
    ({{ spillover.is_counted(scope, slice, row ~ '.session_day', 'first_day', 'last_day') }}
    and {{ spillover.is_kept_session(scope, slice, row) }}
    and case {{ slice }}.slice_kind
        when 'history' then {{ row }}.session_day < {{ slice }}.start_day
        when 'holdout' then {{ row }}.is_holdout
        else not ({{ slice }}.baseline_fit = 'holdout' and {{ row }}.is_holdout)
    end)
{%- endmacro %}
