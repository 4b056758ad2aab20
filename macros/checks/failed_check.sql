{#
    The query of the dbt test for one check, with that check's severity. A check that has a row for each estimator is
    tested only for dq_dr, because decisions use no other. A check as it stood at closing is not tested.
#}
{% macro failed_check(check_name) %}
    {%- do spillover.is_switched_off() %}
    {%- set severity = spillover.check_catalog({'thresholds': {}, 'columns': {}})[check_name][0] %}
    {%- if check_name in ['missing_days', 'missing_activity'] %}
    {{- config(
        fail_calc="coalesce(max(case when severity = 'error' then 2 else 1 end), 0)", warn_if='> 0', error_if='> 1'
    ) }}
    {%- else %}
    {{- config(severity='error' if severity == 'error' else 'warn') }}
    {%- endif %}
    select experiment, metric, arm, estimator, severity, observed, threshold, message
    from {{ ref('spillover__data_quality') }}
    where check_name = '{{ check_name }}' and failed and coalesce(estimator, 'dq_dr') = 'dq_dr' and closed_on is null
{% endmacro %}
