{# Sorts each session's lists and drops exact copies. It is then ready, unless a creator is still twice in a moment. #}
{% macro order_lists(settings, sessions, columns) %}
    {%- set moments = spillover.listed_moments(settings) %}
    with sorted as (select *, list_grade_up({{ moments }}) as places from {{ sessions }}),

    without_copies as (
        select * replace (
            list_filter(places, lambda place, number: number = 1
                {%- for column in columns %}
                or {{ column }}[place] is distinct from {{ column }}[places[number - 1]]
                {%- endfor %}
            ) as places
        )
        from sorted
    ),

    selected as (
        select * exclude (places) replace (
            {%- for column in columns %}
            list_select({{ column }}, places) as {{ column }}{{ ',' if not loop.last }}
            {%- endfor %}
        )
        from without_copies
    )

    select
        *,
        case when has_ties then list_unique(list_zip({{ moments }}, creator_id)) = len(creator_id) else true end as is_ready
    from (select *, not {{ spillover.is_increasing(moments) }} as has_ties from selected)
{% endmacro %}


{% macro listed_moments(settings) -%}
    {%- set moment = spillover.moment_columns(settings) -%}
    {{ moment[0] if moment | length == 1 else 'list_zip(' ~ moment | join(', ') ~ ')' }}
{%- endmacro %}


{# Strictly: the first pair out of order gives a null, which then stays. #}
{% macro is_increasing(list) -%}
    (list_reduce({{ list }}, lambda earlier, later: case when earlier < later then later end) is not null)
{%- endmacro %}
