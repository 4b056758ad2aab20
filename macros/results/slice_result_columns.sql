{# The columns that the results of a segment and of a day share with spillover__results. #}
{% macro slice_result_columns(settings) -%}
    {%- for column in [
        'experiment', 'metric', 'arm', 'estimator', 'estimate', 'std_error', 'ci_lower', 'ci_upper', 'p_value',
        'session_mean', 'relative_estimate', 'relative_ci_lower', 'relative_ci_upper', 'sessions', 'creators',
        'effective_creators',
    ] %}
    {{ column }},
    {%- endfor %}
    {{ spillover.result_warnings(settings, 'lift_gap') }} as warnings
{%- endmacro %}
