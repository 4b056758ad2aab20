{#
    The column `warnings` of a row of int_spillover__inference: its failed checks, and why a figure is missing.
    `lift_gap` is the code of int_spillover__lifts, where the row has a lift.
#}
{% macro result_warnings(settings, lift_gap=none, smallest_share='smallest_share') -%}
    {%- set gaps = [
        ['test_gap', {
            'weight_overflow': 'A product of weights is too large to use. Choose dq_dr or a Taylor order.',
            'no_estimate': 'No enrolled creator has data, or the denominator of the ratio is 0.',
            'no_std_error': 'This estimator has no standard error here, so no interval or p-value.',
            'no_variation': 'The metric is constant or its baseline explains all of it, so there is no test.',
        }],
        ["case when session_mean = 0 then 'zero_mean' end", {
            'zero_mean': 'The mean is 0, so there are no relative figures.',
        }],
        [lift_gap, {
            'no_lift': 'The estimated mean of control is 0 or has the wrong sign, so there is no lift. '
                ~ 'Use the column estimate.',
            'empty_denominator': 'The denominator of the ratio is 0 in the arm or in control, so there is no lift. '
                ~ 'Judge its two metrics on their own.',
        }],
    ] -%}
    {%- set notes = ['check_notes', spillover.few_creators_note(settings, 'effective_creators', smallest_share)] -%}
    {%- for column, messages in gaps if column -%}
        {%- set note -%}
            case {{ column }}
                {%- for code, message in messages.items() %}
                when '{{ code }}' then 'warning: {{ code }}: {{ message }}'
                {%- endfor %}
            end
        {%- endset -%}
        {%- do notes.append(note) -%}
    {%- endfor -%}
    {{ spillover.join_notes(notes) }}
{%- endmacro %}
