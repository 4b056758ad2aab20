{# Every row of `log`, with the `sums` of the events that belong to it. #}
{% macro with_events(log, events, sums, columns={}, event_columns={}, gap_minutes=30) -%}
{%- set given = spillover.read_event_arguments('with_events', log, events, columns, event_columns, gap_minutes) -%}
{%- set sums = spillover.expect_new_columns('with_events: sums', sums, "{'likes': 1}") -%}
{%- set reading, columns = given.reading, given.columns -%}

{#-
    An event goes to the last of the tied rows, so that it is in no row's `spent`. The other keys only make the choice
    repeatable.
-#}
{%- set order = ['coalesce(' ~ spillover.as_double(columns.position) ~ ', 1e300) desc'] if columns.position else [] -%}
{%- for key in ['creator_id', 'impression_id', 'session_id'] if columns.get(key) -%}
    {%- do order.append(spillover.null_safe(spillover.as_text(columns[key])) ~ ' desc') -%}
{%- endfor -%}

with {{ spillover.match_events(given, sums) }},

spillover_sums as (
    select
        viewer as spillover_viewer,
        moment_us as spillover_moment_us
        {%- for item in sums %},
        sum(amount_{{ item.number }}) as {{ item.name }}
        {%- endfor %}
    from spillover_matched
    where not is_by_creator
    group by 1, 2
)
{%- if given.event_columns.creator_id %},

spillover_creator_sums as (
    select
        viewer as spillover_own_viewer,
        moment_us as spillover_own_moment_us,
        creator as spillover_creator
        {%- for item in sums %},
        sum(amount_{{ item.number }}) as spillover_own_{{ item.number }}
        {%- endfor %}
    from spillover_matched
    where is_by_creator
    group by 1, 2, 3
)
{%- endif %}

-- Only one row of a moment gets the events' sums. Copies of that row get null and not 0: duplicates merge into their
-- largest value, and a 0 would hide a refund. The sums have no table prefix, so a name that the log already has is an
-- error.
{%- set moment = 'partition by ' ~ reading.viewer ~ ', ' ~ reading.micros %}
{%- set order_by = 'order by ' ~ order | join(', ') %}
{%- set creator = spillover.null_safe(reading.creator) %}
select
    spillover_log.*
    {%- for item in sums %},
    case
        {%- if given.event_columns.creator_id %}
        when row_number() over ({{ moment }}, {{ creator }} {{ order_by }}) = 1
            then coalesce(spillover_own_{{ item.number }}, 0) + case
                when first_value({{ creator }}) over ({{ moment }} {{ order_by }}) = {{ creator }}
                    then coalesce({{ item.name }}, 0)
                else 0
            end
        when spillover_own_{{ item.number }} < 0 then null
        {%- else %}
        when row_number() over ({{ moment }} {{ order_by }}) = 1 then coalesce({{ item.name }}, 0)
        {%- endif %}
        when {{ item.name }} < 0 then null
        else 0
    end as {{ item.name }}
    {%- endfor %}
from {{ reading.source }}
left join spillover_sums on {{ reading.viewer }} = spillover_viewer and {{ reading.micros }} = spillover_moment_us
{%- if given.event_columns.creator_id %}
left join spillover_creator_sums
    on {{ reading.viewer }} = spillover_own_viewer
    and {{ reading.micros }} = spillover_own_moment_us
    and {{ reading.creator }} = spillover_creator
{%- endif %}
{%- endmacro %}
