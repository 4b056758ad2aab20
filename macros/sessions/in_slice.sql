{# Whether a row with a session_day and is_holdout lies in a slice's days and among its viewers. #}
{% macro in_slice(row, slice) -%}
    ({{ spillover.within_days(row ~ '.session_day', slice ~ '.first_day', slice ~ '.last_day') }}
    and case {{ slice }}.slice_kind
        when 'history' then {{ row }}.session_day < {{ slice }}.start_day
        when 'holdout' then {{ row }}.is_holdout
        else not ({{ slice }}.baseline_fit = 'holdout' and {{ row }}.is_holdout)
    end)
{%- endmacro %}
