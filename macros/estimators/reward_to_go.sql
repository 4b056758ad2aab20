{# Summed backwards, since Spark and Postgres take quadratic time over a frame that runs to the end. #}
{% macro reward_to_go(reward, partition_by, order_by) -%}
    sum({{ spillover.as_double('coalesce(' ~ reward ~ ', 0)') }}) over (
        {{ spillover.backwards(partition_by, order_by) }} range between unbounded preceding and current row
    )
{%- endmacro %}


{% macro backwards(partition_by, order_by) -%}
    {%- if not partition_by or not order_by -%}
        {%- do spillover.refuse('reward_to_go', 'needs partition_by and order_by. Give the columns of the session and of time') -%}
    {%- endif -%}
    partition by {{ partition_by if partition_by is string else partition_by | join(', ') }}
    order by {{ ([order_by] if order_by is string else order_by) | join(' desc, ') }} desc
{%- endmacro %}
