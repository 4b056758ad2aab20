{# A UUID's 32 digits in lower case, whatever its case, dashes and braces. Null for any other id. #}
{% macro uuid_digits(id) -%}
    {%- set digits = "translate(lower(" ~ id ~ "), '-{}', '')" -%}
    case when length({{ id }}) >= 32 then case
        when length({{ digits }}) = 32 and translate({{ digits }}, '0123456789abcdef', '') = '' then {{ digits }}
    end end
{%- endmacro %}


{# An expression that gives a column of UUIDs one spelling, as text for a message. #}
{% macro one_spelling(column) -%}
    lower(translate({{ spillover.as_text(column) }}, '-{}', ''))
{%- endmacro %}


{#
    Whether `id` is a value that apps send for an unknown viewer. Only a long run of zeros counts, since a short one may
    be a real id.
#}
{% macro is_placeholder(id) -%}
    (case
        when length({{ id }}) >= 16 then translate({{ id }}, '0-{}', '') = ''
        else lower(trim({{ id }})) in {{ spillover.text_list([
            '', 'null', '(null)', 'none', 'nil', 'nan', 'n/a', 'undefined', 'unknown', 'anonymous', '(not set)',
            '[object object]',
        ]) }}
    end)
{%- endmacro %}
