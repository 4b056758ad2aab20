{# What is told of an experiment, a metric and an arm, whether it comes from this run or from the archive. #}
{% macro readout_columns() %}
    {{ return(spillover.look_columns() + spillover.decided_columns() + [
        'decision', 'decision_reason', 'decided_on', 'decision_cure_setting', 'decision_cure_value', 'decision_cure',
    ] + spillover.design_columns() + ['definition'] + spillover.added_columns() + ['first_day']
        + spillover.added_decision_columns()) }}
{% endmacro %}


{# New columns of the summary go at the end of this list, so that the released ones keep their places in `select *`. #}
{% macro added_columns() %}
    {{ return([
        'per', 'standing', 'direct_lift', 'direct_lift_lower', 'direct_lift_upper', 'exposure_shift',
        'exposure_shift_lower', 'exposure_shift_upper', 'allowance', 'is_shift_unclear', 'decided_allowance', 'finding',
        'root_check', 'latest_standing', 'is_cause',
    ]) }}
{% endmacro %}


{# The same for the decisions. #}
{% macro added_decision_columns() %}
    {{ return(['is_best', 'tied_with', 'beaten_by', 'situation', 'still_open', 'is_still_supported']) }}
{% endmacro %}


{% macro design_columns() %}
    {{ return([
        'unit', 'arms', 'default_arm', 'metrics', 'is_sequential', 'swap_every_days', 'history_days', 'baseline_fit',
    ]) }}
{% endmacro %}


{# The figures of the look that decided, since the days after a stop no longer test the arms. #}
{% macro decided_columns() %}
    {{ return([
        'decided_estimate', 'decided_control_mean', 'decided_lift', 'decided_lift_lower', 'decided_lift_upper',
        'decided_launch_lift', 'decided_launch_lift_lower', 'decided_launch_lift_upper',
    ]) }}
{% endmacro %}


{% macro look_columns() %}
    {{ return([
        'experiment', 'metric', 'arm', 'control_arm', 'verdict', 'reason', 'estimate', 'lift', 'lift_lower',
        'lift_upper', 'p_value', 'holm_p_value', 'naive_lift', 'interference', 'interference_std_error',
        'detectable_lift', 'sessions', 'creators', 'enrolled_share', 'warnings', 'launch_lift', 'launch_lift_lower',
        'launch_lift_upper', 'look_alpha', 'control_mean', 'better', 'margin', 'start_day', 'end_day', 'last_day',
        'arm_creators', 'control_creators', 'cure_setting', 'cure_value', 'cure',
    ]) }}
{% endmacro %}
