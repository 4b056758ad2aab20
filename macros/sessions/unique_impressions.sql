{#
    One row of `placed` for each value of `keys`, with the largest measures and the smallest carried columns of its
    copies, and is_exposure for each creator's first impression in a session.
#}
{% macro unique_impressions(settings, placed, keys) %}
    {{ return(adapter.dispatch('unique_impressions', 'spillover')(settings, placed, keys)) }}
{% endmacro %}


{% macro default__unique_impressions(settings, placed, keys) %}
    select
        {%- for column in spillover.measure_columns(settings) %}
        max({{ column }}) as {{ column }},
        {%- endfor %}
        {%- for column in spillover.carried_columns(settings) %}
        min({{ column }}) as {{ column }},
        {%- endfor %}
        {{ keys | join(', ') }},
        row_number() over (partition by session_key, creator_id order by {{ spillover.impression_order(settings) }}) = 1
            as is_exposure
    from {{ placed }}
    group by {{ keys | join(', ') }}
{% endmacro %}


{# Most rows are their creator's only one in the session, and can skip the sort. A hash collision merely sorts one more. #}
{% macro duckdb__unique_impressions(settings, placed, keys) %}
    with repeats as (select hash(session_key, creator_id) as pair from {{ placed }} group by pair having count(*) > 1),

    repeated as (select * from {{ placed }} semi join repeats on hash(session_key, creator_id) = pair)

    {{ spillover.default__unique_impressions(settings, 'repeated', keys) }}
    union all by name
    select *, true as is_exposure from {{ placed }} anti join repeats on hash(session_key, creator_id) = pair
{% endmacro %}


{# Rows of one session that agree on these are copies of one impression. #}
{% macro identity_columns(settings) %}
    {{ return(['creator_id'] + spillover.moment_columns(settings) + spillover.tie_breakers(settings)) }}
{% endmacro %}


{# Impressions that agree on these are simultaneous. #}
{% macro moment_columns(settings) %}
    {{ return(['viewed_at_us'] + (['tie_position'] if settings.columns.position else [])) }}
{% endmacro %}


{# These tell one creator's simultaneous impressions apart. #}
{% macro tie_breakers(settings) %}
    {{ return(['impression_id', 'session_id'] | select('in', settings.columns) | list) }}
{% endmacro %}


{% macro impression_order(settings) -%}
    {{ spillover.moment_columns(settings) | join(', ') }}
    {%- for column in spillover.tie_breakers(settings) %}, {{ column }} nulls last{% endfor %}
{%- endmacro %}
