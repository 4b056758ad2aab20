{# Raise it when the archive's columns change. An older archive gets the new ones, with nulls. #}
{% macro archive_format() %}{{ return(3) }}{% endmacro %}


{# dbt does not tell a package its own version. A test holds this equal to the one in dbt_project.yml. #}
{% macro package_version() %}{{ return('0.2.0') }}{% endmacro %}


{# The columns of format 1 come first, then those of format 2, so that each keeps its place in `select *`. #}
{% macro archive_columns() %}
    {% set columns = spillover.readout_columns() %}
    {{ return((
        columns[:columns.index('per')] + ['closed_on', 'format_version']
        + ['per', 'standing', 'direct_lift', 'direct_lift_lower', 'direct_lift_upper', 'first_day', 'listed_creators']
        + columns + spillover.plan_columns() | list + ['terms', 'package_version', 'redefinition', 'closing_id']
    ) | unique | list) }}
{% endmacro %}


{# What spillover__experiments tells of a plan beyond the readouts, each with the staging model that has it. #}
{% macro plan_columns() %}
    {{ return({
        'shares': 'definitions', 'launch_to': 'experiments', 'only_sessions': 'experiments', 'skip_days': 'experiments',
        'min_days': 'experiments', 'shift_allowance': 'experiments', 'stopped_on': 'definitions',
    }) }}
{% endmacro %}


{# The archive's select list. Snowflake would size an integer column for its first values, hence the casts. #}
{% macro select_archive_columns() -%}
    {%- set integers = [
        'sessions', 'creators', 'arm_creators', 'control_creators', 'swap_every_days', 'history_days', 'min_days',
        'listed_creators', 'format_version',
    ] %}
    {%- for column in spillover.archive_columns() %}
        {{- ',\n    ' if not loop.first }}
        {{- spillover.as_bigint(column) ~ ' as ' ~ column if column in integers else column }}
    {%- endfor %}
{%- endmacro %}
