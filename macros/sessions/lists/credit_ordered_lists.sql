{#
    A reward to go is the inner product of the session's rewards with a mask: 0s for the earlier steps and 1s for the
    rest. The total is summed the same way, so what was spent is exactly 0 until the first reward.
#}
{% macro credit_ordered_lists(settings, sessions, session) %}
    -- All masks are in one list, by length and then by step. A lookup there copies nothing, whereas a join would.
    with mask_list as (
        select flatten(list_transform(generate_series(1, max(len(moments))), lambda length: list_transform(
            range(length), lambda steps: list_transform(range(length), lambda step: (step >= steps)::double)
        ))) as masks
        from {{ sessions }}
    ),

    valued as (
        select
            *,
            len(moments) * (len(moments) - 1) // 2 + 1 as first_mask,
            {%- for metric in settings.metrics %}
            {{ spillover.list_each('coalesce(impression.reward_' ~ metric.number ~ ', 0)') }} as rewards_{{ metric.number }},
            list_inner_product(rewards_{{ metric.number }}, masks[first_mask]) as total_{{ metric.number }},
            {%- endfor %}
            {{ spillover.list_each('impression.creator_id') }} as creators
        from {{ sessions }}
        cross join mask_list
    ),

    unnested as (select *, unnest(impressions) as impression, generate_subscripts(moments, 1) as place from valued),

    numbered as (
        select
            *,
            case when has_ties then list_position(moments, moments[place]) else place end - 1 as steps,
            masks[first_mask + steps] as is_to_go
        from unnested
    )

    select
        {%- for metric in settings.metrics %}
        list_inner_product(rewards_{{ metric.number }}, is_to_go) as reward_to_go_{{ metric.number }},
        total_{{ metric.number }} - reward_to_go_{{ metric.number }} as spent_{{ metric.number }},
        {%- endfor %}
        {%- for column in spillover.row_columns(settings) %}
        {{ 'coalesce(impression.' ~ column ~ ', 0)' if column in spillover.measure_columns(settings) else 'impression.' ~ column }}
            as {{ column }},
        {%- endfor %}
        {{ session | join(', ') }},
        steps,
        list_position(creators, impression.creator_id) = place as is_exposure,
        place = 1 as counts_session
    from numbered
{% endmacro %}
