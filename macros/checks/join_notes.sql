{# The notes that are not null, joined by ' | ', or null. concat_ws does not skip nulls everywhere. #}
{% macro join_notes(notes) -%}
    nullif(substr(
        {%- for note in notes %}coalesce(' | ' || {{ note }}, ''){{ ' || ' if not loop.last }}{% endfor %}, 4), '')
{%- endmacro %}


{% macro few_creators_note(settings, effective_creators, smallest_share) -%}
    {%- set message = spillover.check_catalog(settings).few_effective_creators[3]
        .replace('{cure}', 'Set spillover_exact_test: true') -%}
    case when {{ effective_creators }} < {{ spillover.fewest_effective_creators(settings, smallest_share) }}
        then {{ spillover.text_literal('warning: few_effective_creators: ' ~ message) }}
    end
{%- endmacro %}
