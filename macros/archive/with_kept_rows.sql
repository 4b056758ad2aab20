{#
    The query of a result table that also serves closed experiments: the rows of `source`, which is none if its setting
    is off, and those that the archive kept as `part`. The columns of `source` that are `inner` are left out.
    In the run that closes an experiment, its rows still come from `source`, which has them for every estimator.
#}
{% macro with_kept_rows(settings, part, source, inner=[]) -%}
    {%- set columns = spillover.served_columns(part) %}
    {%- if not settings.archive %}
        {{- return(spillover.literal_rows(columns, []) if not source
            else 'select ' ~ (columns | join(', ') if inner else '*') ~ ' from ' ~ source) }}
    {%- endif %}
    {%- set details = ref('spillover__archive_details') %}
    {%- set computed = spillover.built_columns(source, columns | list) | reject('in', inner) | list if source else [] %}
    {%- set kept = spillover.built_columns(details, columns | list) | select('in', computed + columns | list) | list -%}
with closed as (
    select distinct lower(experiment) as experiment_key, closing_id
    from {{ ref('int_spillover__served') }}
    where closed_on is not null {{- ' and not has_just_closed' if source }}
),

{%- if source %}

computed as (
    select * from {{ source }}
    where lower(experiment) not in (select experiment_key from closed)
),
{%- endif %}

kept as (
    select * from {{ details }}
    where part = '{{ part }}' and closing_id in (select closed.closing_id from closed)
),

no_rows as ({{ spillover.literal_rows(columns, []) }}
)
{{ spillover.union_by_name(([{'table': 'computed', 'columns': computed}] if source else []) + [
    {'table': 'no_rows', 'columns': columns, 'is_empty': true}, {'table': 'kept', 'columns': kept},
]) }}
{%- endmacro %}


{#
    The columns and types of a result table, for a run in which no model computes its rows. A further column of such a
    model is kept and served without being named here, as long as its setting is on.
#}
{% macro served_columns(part) %}
    {% set of_slice = [
        'experiment', 'metric', 'arm', 'estimator', 'estimate', 'std_error', 'ci_lower', 'ci_upper', 'p_value',
        'session_mean', 'relative_estimate', 'relative_ci_lower', 'relative_ci_upper', 'sessions', 'creators',
        'effective_creators', 'warnings',
    ] %}
    {% set lifts = ['lift', 'lift_lower', 'lift_upper'] %}
    {% set names = {
        'segments': ['segment_kind', 'segment', 'segment_value'] + of_slice + lifts + [
            'launch_lift', 'launch_lift_lower', 'launch_lift_upper', 'difference', 'difference_lower',
            'difference_upper', 'difference_p_value', 'differs', 'allowance',
        ],
        'results_by_day': ['day'] + of_slice + [
            'band_lower', 'band_upper', 'relative_band_lower', 'relative_band_upper', 'look_alpha', 'boundary',
            'relative_boundary',
        ] + lifts + ['lift_band_lower', 'lift_band_upper', 'allowance'],
        'arm_pairs': ['experiment', 'metric', 'arm', 'other_arm'] + lifts + ['holm_p_value', 'verdict', 'allowance'],
    }[part] %}
    {% set texts = [
        'experiment', 'metric', 'arm', 'other_arm', 'estimator', 'segment_kind', 'segment', 'segment_value', 'verdict',
        'warnings',
    ] %}
    {% set others, columns = {'day': 'date', 'differs': 'boolean', 'sessions': 'integer', 'creators': 'integer'}, {} %}
    {% for name in names %}
        {% do columns.update({name: 'text' if name in texts else others.get(name, 'double')}) %}
    {% endfor %}
    {{ return(columns) }}
{% endmacro %}


{# What spillover__data_quality tells of a check. #}
{% macro check_columns() %}
    {{ return([
        'metric', 'arm', 'estimator', 'check_name', 'severity', 'observed', 'threshold', 'failed', 'message',
        'cure_setting', 'cure_value', 'cure',
    ]) }}
{% endmacro %}
