{# A query: the rows of `tests` with holm_p_value, their `p_value` adjusted within each `family`. A null is no test. #}
{% macro with_holm(tests, p_value, family) %}
    {%- set in_order = 'partition by ' ~ family ~ ' order by coalesce(' ~ p_value ~ ', 2)' %}
    select
        multiplied.*,
        case when {{ p_value }} is not null then least(1, max(multiplied_p_value) over ({{ in_order }})) end
            as holm_p_value
    from (
        select
            {{ tests }}.*,
            {{ p_value }} * (count({{ p_value }}) over (partition by {{ family }}) - rank() over ({{ in_order }}) + 1)
                as multiplied_p_value
        from {{ tests }}
    ) as multiplied
{% endmacro %}
