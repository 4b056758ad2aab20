{# The number of impressions strictly before this one in its session. #}
{% macro step(settings) -%}
    (rank() over (partition by session_key order by {{ spillover.moment_columns(settings) | join(', ') }}) - 1)
{%- endmacro %}


{# A discount below 1e-30 is 0, since Postgres raises an error where others underflow. #}
{% macro objective_reward(settings, reward) -%}
    {%- set step = spillover.step(settings) -%}
    {%- if settings.objective == 'discounted' -%}
        {%- set discount = spillover.as_double(settings.discount) -%}
        case when {{ step }} * ln({{ discount }}) > -69 then {{ reward }} * power({{ discount }}, {{ step }}) else 0 end
    {%- elif settings.objective == 'finite_horizon' -%}
        case when {{ step }} < {{ settings.horizon }} then {{ reward }} else 0 end
    {%- else -%}
        {{ reward }}
    {%- endif -%}
{%- endmacro %}


{# What was spent is the session's total less what is to go, which spares a second running sum. #}
{% macro credit_rest_of_session(settings, impressions) %}
    {%- set moment = spillover.moment_columns(settings) %}
    select
        {%- for metric in settings.metrics %}
        case when steps = 0 then 0 else {{ spillover.without_rounding(
            'total_' ~ metric.number ~ ' - reward_to_go_' ~ metric.number, 'abs(total_' ~ metric.number ~ ')', '1e-14'
        ) }} end as spent_{{ metric.number }},
        {%- endfor %}
        summed.*
    from (
        select
            {{ impressions }}.*,
            {%- for metric in settings.metrics %}
            {{ spillover.reward_to_go('reward_' ~ metric.number, 'session_key', moment) }} as reward_to_go_{{ metric.number }},
            sum(reward_{{ metric.number }}) over (partition by session_key) as total_{{ metric.number }},
            {%- endfor %}
            {{ spillover.step(settings) }} as steps,
            row_number() over (partition by session_key order by {{ moment | join(', ') }}) = 1 as counts_session
        from {{ impressions }}
    ) as summed
{% endmacro %}


{#
    The average objective. Every impression is an exposure, whose credit stops at the creator's next impression, or one
    coin flip would earn it twice.
#}
{% macro credit_next_steps(settings, impressions) %}
    {%- set by_creator = 'partition by session_key, creator_id order by ' ~ spillover.impression_order(settings) %}
    {%- set in_order = 'partition by session_key order by steps' %}
    {%- set ahead = in_order ~ ' range between current row and ' ~ settings.horizon ~ ' following' %}
    {%- set is_cut = 'creator_id is not null and lead(steps) over (' ~ by_creator ~ ') <= steps + ' ~ settings.horizon %}
    select
        summed.*,
        {%- for metric in settings.metrics %}
        case
            when {{ is_cut }} then lead(spent_{{ metric.number }}) over ({{ by_creator }}) - spent_{{ metric.number }}
            else uncut_reward_to_go_{{ metric.number }}
        end as reward_to_go_{{ metric.number }},
        {%- endfor %}
        case when {{ is_cut }} then lead(steps) over ({{ by_creator }}) - steps else uncut_credited_steps end as credited_steps,
        true as is_exposure
    from (
        select
            numbered.*,
            {%- for metric in settings.metrics %}
            sum(reward_{{ metric.number }}) over ({{ ahead }}) as uncut_reward_to_go_{{ metric.number }},
            coalesce(sum(reward_{{ metric.number }}) over ({{ in_order }} range between unbounded preceding and 1 preceding), 0)
                as spent_{{ metric.number }},
            {%- endfor %}
            count(*) over ({{ ahead }}) as uncut_credited_steps,
            row_number() over ({{ in_order }}) = 1 as counts_session
        from (select {{ impressions }}.*, {{ spillover.step(settings) }} as steps from {{ impressions }}) as numbered
    ) as summed
{% endmacro %}
