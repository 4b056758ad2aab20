{# What the three tests of exposures say about an allowance, by the `shift_rule` of int_spillover__mismatch_findings. #}

{% macro shift_advice(settings) -%}
    {%- set levels = '' if settings.viewer_level_days else ' and spillover_viewer_level_days: 28' -%}
    {%- set is_short = (settings.viewer_level_days or 28) + 3 < 7 -%}
    case
        when check_name = 'exposure_mismatch'
            then
                'A recommender that learns from engagement does that when a treatment works, and so does a change in '
                || 'how much creators post.'
        else ''
    end || case
        when shift_rule = 'no allowance' and check_name = 'exposure_mismatch'
            then ' {cure}{{ levels }} to widen the intervals for it, given a week of log before the start.'
        when shift_rule = 'no allowance'
            then ' If a recommender that learns is the cause, set shift_allowance: 0.25{{ levels }}.'
        when shift_rule = 'too large' then {{ spillover.joined_text(
            ' With spillover_viewer_level_days, shift_allowance covers a shift in exposures of up to 30%, but this one '
            ~ 'is ', [spillover.percent_text('largest_shift')], '.'
        ) }}
        when shift_rule = 'weak levels' then {{ spillover.joined_text(
            ' shift_allowance does not cover this, since the viewer levels need 7 days with rows before the start, and '
            ~ 'have ', ['level_days'], '. ' ~ ('Set spillover_viewer_level_days: 28.' if is_short
                else 'Give the experiment a start, and the log the week before it.')
        ) }}
        when shift_rule = 'unexplained'
            then ' shift_allowance does not cover this, since the excess is larger than the shift in exposures.'
        else ''
    end
{%- endmacro %}


{% macro shift_excuse() -%}
    case when shift_rule = 'excused' then {{ spillover.joined_text(
        'The arms differ beyond chance. The result stands only because shift_allowance is assumed to cover their ',
        'shift in exposures of ', [spillover.percent_text('largest_shift')], '.'
    ) }} end
{%- endmacro %}


{# The cure of exposure_mismatch is an allowance or, where that cannot help, ghost rows. #}
{% macro shift_cure(settings, of_allowance, of_ghost_rows) -%}
    case when check_name = 'exposure_mismatch' then case
        when shift_rule = 'no allowance' then '{{ of_allowance }}'
        {%- if not settings.columns.shown %}
        else '{{ of_ghost_rows }}'
        {%- endif %}
    end end
{%- endmacro %}
