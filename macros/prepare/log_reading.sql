{#
    How to read a user's log as the package will: `ctes` to open the query, `source` to select from, and expressions
    for a row's `viewer`, `creator` and `micros`, which copies of an impression share. `viewer` is null on a row that is
    no impression. Our own names have a prefix, since they stand beside the user's columns.
#}
{% macro log_reading(log, columns) %}
    {% set viewer = spillover.as_text(columns.viewer_id) %}
    {% set creator = spillover.as_text(columns.creator_id) %}
    {% set micros = spillover.epoch_micros('(' ~ columns.viewed_at ~ ')') | trim %}
    {% set is_placed = viewer ~ ' is not null and (' ~ columns.viewed_at ~ ') is not null' %}
    {% set counts = is_placed ~ (' and coalesce(' ~ columns.shown ~ ', true)' if columns.shown else '') %}

    {% set ctes -%}
spillover_log as {{ spillover.inlined() }} (
    select * from {{ log }}
)
{%- if columns.impression_id %},

spillover_copies as (
    select
        {{ columns.impression_id }} as spillover_id,
        min({{ viewer }}) as spillover_first_viewer,
        min({{ creator }}) as spillover_first_creator,
        min({{ micros }}) as spillover_first_us
    from spillover_log
    where {{ is_placed }} and ({{ columns.impression_id }}) is not null
    group by 1
    having count(*) > 1
)
{%- endif %}
    {%- endset %}

    {% set source = 'spillover_log' %}
    {% if columns.impression_id %}
        {% set source = source ~ ' left join spillover_copies on (' ~ columns.impression_id ~ ') = spillover_id' %}
        {% set viewer = 'coalesce(spillover_first_viewer, ' ~ viewer ~ ')' %}
        {% set creator = 'coalesce(spillover_first_creator, ' ~ creator ~ ')' %}
        {% set micros = 'coalesce(spillover_first_us, ' ~ micros ~ ')' %}
    {% endif %}
    {{ return({
        'ctes': ctes, 'source': source, 'viewer': 'case when ' ~ counts ~ ' then ' ~ viewer ~ ' end',
        'creator': creator, 'micros': micros,
    }) }}
{% endmacro %}
