{# Sorts each session's lists and drops exact copies. It is then ready, unless a creator is still twice in a moment. #}
{% macro order_lists(settings, sessions, columns) %}
    {%- set moments = spillover.listed_moments(settings) %}
    with sorted as (select *, list_grade_up({{ moments }}) as places from {{ sessions }}),

    without_copies as (
        select * replace (
            list_select(places, list_filter(generate_series(1, len(places)), lambda number: number = 1
                {%- for column in columns %}
                or {{ column }}[places[number]] is distinct from {{ column }}[places[number - 1]]
                {%- endfor %}
            )) as places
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
    from (select *, not {{ spillover.is_strictly_increasing(moments) }} as has_ties from selected)
{% endmacro %}


{% macro listed_moments(settings) -%}
    {%- set moment = spillover.moment_columns(settings) -%}
    {{ moment[0] if moment | length == 1 else 'list_zip(' ~ moment | join(', ') ~ ')' }}
{%- endmacro %}


{% macro is_strictly_increasing(list) -%}
    (not list_contains(list_transform(list_zip({{ list }}, {{ list }}[2:]), lambda pair: pair[1] >= pair[2]), true))
{%- endmacro %}
