{# Whether a row of int_spillover__cells belongs to a slice of its period. #}
{% macro in_slice(slice, cell) -%}
    case {{ slice }}.slice_kind
        when 'history' then {{ cell }}.is_history
        when 'holdout' then {{ cell }}.is_held_out
        else not ({{ cell }}.is_history or {{ cell }}.is_held_out)
            and coalesce({{ cell }}.session_day <= {{ slice }}.slice_day, true)
    end
{%- endmacro %}


{# A join condition: the same day, holdout and session segments. #}
{% macro same_cell(settings, left, right) -%}
    {{ left }}.session_day = {{ right }}.session_day and {{ left }}.is_holdout = {{ right }}.is_holdout
    {%- for segment in spillover.numbered('segment', settings.session_segments) %}
    and {{ spillover.null_safe(left ~ '.' ~ segment) }} = {{ spillover.null_safe(right ~ '.' ~ segment) }}
    {%- endfor %}
{%- endmacro %}
