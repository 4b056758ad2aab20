{# A day is ISO text, which sorts as dates do. A span is [first day, last day], and these two are its open ends. #}
{% macro all_days() %}{{ return(['0001-01-01', '9999-12-31']) }}{% endmacro %}


{% macro add_days(day, days) %}
    {% if day in spillover.all_days() %}
        {{ return(day) }}
    {% endif %}
    {{ return((modules.datetime.date.fromisoformat(day) + modules.datetime.timedelta(days=days)).isoformat()) }}
{% endmacro %}


{% macro days_between(earlier, later) %}
    {{ return((modules.datetime.date.fromisoformat(later) - modules.datetime.date.fromisoformat(earlier)).days) }}
{% endmacro %}


{# Adapters return a date as a date, a datetime or text. #}
{% macro as_day(value) %}
    {{ return(none if value is none else (value | string)[:10]) }}
{% endmacro %}


{# The days that `query` yields in its one column, each as a span. There are none while dbt only compiles. #}
{% macro queried_days(query) %}
    {% set days = [] %}
    {% for row in (run_query(query).rows if spillover.is_building() else []) if row[0] is not none %}
        {% do days.append([spillover.as_day(row[0])] * 2) %}
    {% endfor %}
    {{ return(days) }}
{% endmacro %}


{# The days of `spans` that are not in `without`, as sorted spans that do not touch. #}
{% macro day_spans(spans, without=[]) %}
    {% set merged = [] %}
    {% for first, last in spans | sort if first <= last %}
        {% if merged and first <= spillover.add_days(merged[-1][1], 1) %}
            {% set earlier = merged.pop() %}
            {% do merged.append([earlier[0], [earlier[1], last] | max]) %}
        {% else %}
            {% do merged.append([first, last]) %}
        {% endif %}
    {% endfor %}
    {% for cut in without %}
        {% for _ in range(merged | length) %}
            {% set first, last = merged.pop(0) %}
            {% do merged.append([first, [last, spillover.add_days(cut[0], -1)] | min]) if first < cut[0] %}
            {% do merged.append([[first, spillover.add_days(cut[1], 1)] | max, last]) if last > cut[1] %}
        {% endfor %}
    {% endfor %}
    {{ return(merged) }}
{% endmacro %}


{% macro shared_days(spans, others) %}
    {{ return(spillover.day_spans(spans, without=spillover.day_spans(spans, without=spillover.day_spans(others)))) }}
{% endmacro %}


{% macro widened(spans, days_before, days_after) %}
    {% set wider = [] %}
    {% for first, last in spans %}
        {% do wider.append([spillover.add_days(first, -days_before), spillover.add_days(last, days_after)]) %}
    {% endfor %}
    {{ return(spillover.day_spans(wider)) }}
{% endmacro %}


{# A SQL condition, which is false for a null day. #}
{% macro in_spans(day, spans) -%}
    ({% for span in spans %}{{ ' or ' if not loop.first }}({{ day }} is not null
        {%- for sign, end in zip(['>=', '<='], span) if end not in spillover.all_days() -%}
            {{ ' and ' ~ day ~ ' ' ~ sign ~ ' ' ~ spillover.date_literal(end) }}
        {%- endfor %})
    {%- else %}false{% endfor %})
{%- endmacro %}
