{# Joins its arguments into one text. A string is literal text, and a list of one string is a SQL expression. #}
{% macro joined_text() -%}
    {%- for part in varargs -%}
        {{ ' || ' if not loop.first }}
        {{- spillover.text_literal(part) if part is string else spillover.as_text(part[0]) }}
    {%- endfor -%}
{%- endmacro %}


{#
    A positive number as text, rounded to `digits` significant digits. The text is the same on every engine, and is
    valid SQL, so a cure may contain it.
#}
{% macro number_text(number, digits) -%}
    {%- set exponent = '(floor(ln(greatest(' ~ number ~ ', 1e-100)) / ln(10)) - ' ~ (digits - 1) ~ ')' -%}
    {%- set unit = 'power(' ~ spillover.as_double(10) ~ ', ' ~ exponent ~ ')' -%}
    {%- set leading = 'floor(' ~ number ~ ' / ' ~ unit ~ ' + 0.5)' -%}
    {%- set digits_kept, scale = spillover.as_bigint(leading), spillover.as_bigint('floor(1 / ' ~ unit ~ ' + 0.5)') -%}
    case
        when {{ exponent }} between -9 and -1 then {{ spillover.joined_text(
            [spillover.as_bigint('floor(' ~ leading ~ ' / ' ~ scale ~ ')')], '.',
            ['substr(' ~ spillover.as_text(scale ~ ' + mod(' ~ digits_kept ~ ', ' ~ scale ~ ')') ~ ', 2)']
        ) }}
        when {{ exponent }} between 0 and 12 then {{ spillover.as_text(spillover.as_bigint(leading ~ ' * ' ~ unit)) }}
        else {{ spillover.joined_text([digits_kept], 'e', [spillover.as_bigint(exponent)]) }}
    end
{%- endmacro %}


{#
    An aggregate over the ledger: the number of days that the first release stored, without what the checks of outliers
    and ids need.
#}
{% macro count_old_days() -%}
    {{ spillover.count_where('log_days.session_rows > 0 and log_days.length_rows = 0') }}
{%- endmacro %}


{% macro old_days_remark(old_days) -%}
    case when {{ old_days }} > 0 then {{ spillover.joined_text(
        'This check does not cover ', [old_days], ' day(s) that an earlier release stored. ',
        'Run with --full-refresh if the log still holds them.'
    ) }} end
{%- endmacro %}


{# A share that is not negative, in percent with one decimal. #}
{% macro percent_text(share) -%}
    {%- set tenths = spillover.as_bigint('floor(1000 * ' ~ share ~ ' + 0.5)') -%}
    {%- set whole = spillover.as_bigint('floor(' ~ tenths ~ ' / 10.0)') -%}
    {{ spillover.joined_text([whole], '.', ['mod(' ~ tenths ~ ', 10)'], '%') }}
{%- endmacro %}


{# An aggregate: the texts in order, joined by commas, or null. #}
{% macro comma_list(text) -%}
    replace({{ spillover.sorted_text_list(text) }}, ' | ', ', ')
{%- endmacro %}


{# An aggregate: the days that are not null, as a list or, if they are many, as the first and the last. #}
{% macro day_list(day) -%}
    case
        when count({{ day }}) > 7
            then {{ spillover.joined_text('from ', ['min(' ~ day ~ ')'], ' to ', ['max(' ~ day ~ ')']) }}
        else {{ spillover.comma_list(spillover.as_text(day)) }}
    end
{%- endmacro %}


{# An aggregate: the names of the metrics whose rows meet `condition`, as a list in words, or null. #}
{% macro metrics_where(condition) -%}
    {{ spillover.comma_list('case when ' ~ condition ~ ' then metric end') }}
{%- endmacro %}
