{# What is told of an experiment, a metric and an arm, whether it comes from this run or from the archive. #}
{% macro readout_columns() %}
    {{ return(spillover.look_columns() + spillover.decided_columns() + [
        'decision', 'decision_reason', 'decided_on', 'decision_cure_setting', 'decision_cure_value', 'decision_cure',
    ] + spillover.design_columns() + ['definition']) }}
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


{# The config under which dbt only ever adds rows. BigQuery does that by a merge without a key. #}
{% macro archive_config() %}
    {% set strategy = {'incremental_strategy': 'merge' if target.type == 'bigquery' else 'append'} %}
    {% do strategy.update({'transient': false}) if target.type == 'snowflake' %}
    {{ return(dict(strategy, materialized='incremental', full_refresh=false, unique_key=none)) }}
{% endmacro %}


{#
    Readies the archive for dbt's one insert. Rows of a reopened experiment that `closing` holds anew are replaced by a
    swap of whole tables, which also takes up a killed run's twin or a view of `dbt clone`.
#}
{% macro prepare_archive(closing) %}
    {% do spillover.protect_storage() %}
    {% set stored = spillover.stored_relation(model.name) if spillover.is_building() %}
    {% if not stored %}
        {{ return('') }}
    {% endif %}
    {% set is_replaced = 'lower(experiment) in (select lower(experiment) from (' ~ closing ~ ') as closing)' %}
    {% if stored.is_view or stored.identifier | lower != this.identifier | lower
        or run_query('select 1 from ' ~ stored ~ ' where ' ~ is_replaced ~ ' limit 1').rows %}
        {% do spillover.replace_table(
            this.incorporate(type='table'),
            'select * from ' ~ stored ~ ' where not ' ~ is_replaced ~ ' union all ' ~ closing
        ) %}
    {% endif %}
{% endmacro %}
