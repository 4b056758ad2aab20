{#
    The level of a look, from a row of int_spillover__experiments named `experiments`. A sequential experiment of T days
    is tested at alpha / (5 (T - 1)) after each earlier day, and at 0.8 alpha after the last. These add up to alpha,
    however the days' estimates are correlated.
#}
{% macro look_alpha(settings, is_early_look) -%}
    {%- set early_days = spillover.day_number('experiments.planned_end_day')
        ~ ' - ' ~ spillover.day_number('experiments.start_day') -%}
    {{ spillover.as_double(settings.alpha) }} * case
        when not experiments.is_sequential or experiments.start_day = experiments.planned_end_day then 1
        when {{ is_early_look }} then {{ spillover.divide(1, '5 * (' ~ early_days ~ ')') }}
        else 0.8
    end
{%- endmacro %}
