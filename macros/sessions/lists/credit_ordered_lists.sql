{# A reward to go is the inner product of the session's rewards with 0s for the earlier steps and 1s for the rest. #}
{% macro credit_ordered_lists(settings, sessions, session, columns) %}
    with masks as (
        select length, steps, list_transform(range(length), lambda step: (step >= steps)::double) as is_to_go
        from (select length, unnest(range(length)) as steps from (select distinct len(viewed_at_us) as length from {{ sessions }}))
    ),

    valued as (
        select
            * replace (
                {%- for column in spillover.measure_columns(settings) %}
                list_transform({{ column }}, lambda value: coalesce(value, 0)) as {{ column }}{{ ',' if not loop.last }}
                {%- endfor %}
            )
            {%- for metric in settings.metrics %},
            coalesce(list_sum({{ sessions }}.reward_{{ metric.number }}), 0) as total_{{ metric.number }}
            {%- endfor %},
            {{ spillover.listed_moments(settings) }} as moments
        from {{ sessions }}
    ),

    unnested as (
        select
            {%- for column in columns %}
            unnest({{ column }}) as {{ column }},
            {%- endfor %}
            {%- for metric in settings.metrics %}
            valued.reward_{{ metric.number }} as rewards_{{ metric.number }},
            total_{{ metric.number }},
            {%- endfor %}
            {{ session | join(', ') }},
            valued.creator_id as creators,
            moments,
            has_ties,
            generate_subscripts(moments, 1) as place
        from valued
    ),

    numbered as (
        select
            * exclude (creators, moments, has_ties, place),
            len(moments) as length,
            case when has_ties then list_position(moments, moments[place]) else place end - 1 as steps,
            list_position(creators, creator_id) = place as is_exposure,
            place = 1 as counts_session
        from unnested
    ),

    summed as (
        select
            {%- for metric in settings.metrics %}
            list_inner_product(rewards_{{ metric.number }}, is_to_go) as reward_to_go_{{ metric.number }},
            total_{{ metric.number }},
            {%- endfor %}
            {{ (session + columns) | join(', ') }},
            steps,
            is_exposure,
            counts_session
        from numbered
        inner join masks using (length, steps)
    )

    select *, {{ spillover.spent_columns(settings) }} from summed
{% endmacro %}
