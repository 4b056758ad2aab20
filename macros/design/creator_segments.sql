{#
    A query with a row for each creator segment, and one for segment 0, which stands for all creators. Cross joined to
    the weights, it lets one `group by` sum over all creators and over each value of each segment.
#}
{% macro creator_segment_rows(settings) -%}
    {{ spillover.literal_column('creator_segment_number', 'integer', range(settings.creator_segments | length + 1)) }}
{%- endmacro %}


{# The creator_segment_key of a row of `weights` under that segment. #}
{% macro creator_segment_key(settings) -%}
    {{ spillover.null_safe(
        spillover.pick('weights.segment', 'creator_segment_number', settings.creator_segments)
        if settings.creator_segments else spillover.text_literal(none)
    ) }}
{%- endmacro %}
