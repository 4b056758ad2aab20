{# The rows of the query `keyed`, where those that share a copy_key all take the smallest value of each of `keys`. #}
{% macro align_copies(keyed, keys, others) %}
    {{ return(adapter.dispatch('align_copies', 'spillover')(keyed, keys, others)) }}
{% endmacro %}


{% macro default__align_copies(keyed, keys, others) %}
    select
        {%- for key in keys %}
        case when copy_key is null then {{ key }}
            else min({{ key }}) over (partition by copy_key, case when copy_key is null then viewer_id end)
        end as {{ key }},
        {%- endfor %}
        {{ others | join(', ') }}
    from ({{ keyed }}) as keyed
{% endmacro %}


{# Those windows run out of memory on a large log. A count spills, and leaves only the few ids that have copies. #}
{% macro duckdb__align_copies(keyed, keys, others) %}
    with keyed as {{ spillover.inlined() }} ({{ keyed }}),

    copied as (select hash(copy_key) as key_hash from keyed where copy_key is not null group by key_hash having count(*) > 1),

    smallest as (
        select
            {%- for key in keys %}
            min({{ key }}) as {{ key }},
            {%- endfor %}
            copy_key
        from keyed
        semi join copied on hash(copy_key) = key_hash
        group by copy_key
    )

    select
        {%- for key in keys %}
        coalesce(smallest.{{ key }}, keyed.{{ key }}) as {{ key }},
        {%- endfor %}
        {{ others | join(', ') }}
    from keyed
    left join smallest on keyed.copy_key = smallest.copy_key
{% endmacro %}
