{%- set settings = spillover.settings() %}
{{ config(enabled=settings.viewer_level_days is not none) }}
{%- set plan, window = spillover.read_plan(settings), spillover.level_window(settings) %}
{%- set quantities = ['impressions'] + spillover.numbered('total', settings.metrics) %}
{%- set in_window = 'over (partition by viewer_id order by day_number range between '
    ~ window[0] ~ ' preceding and ' ~ window[1] ~ ' preceding)' %}

with totals as {{ spillover.inlined() }} (
    select log_day, viewer_id, {{ quantities | join(', ') }}
    from {{ ref('int_spillover__new_viewer_days') }}
    where viewer_id is not null
    union all
    select * from ({{ spillover.stored_totals(settings, plan) }}) as stored_totals
),

-- A viewer with nothing but ghost rows on a day was not active.
sizes as (
    select
        {%- for quantity in quantities %}
        avg(abs({{ spillover.as_double(quantity) }})) as size_{{ loop.index }},
        {%- endfor %}
        log_day
    from totals
    where impressions > 0
    group by log_day
),

-- A total is limited to 20 times the day's mean size, so that one bot cannot set the scale.
limited as {{ spillover.inlined() }} (
    select
        {%- for quantity in quantities %}
        {%- set total, size = 'totals.' ~ quantity, 'sizes.size_' ~ loop.index %}
        case
            when totals.impressions = 0 then null
            when abs({{ total }}) > 20 * {{ size }} then sign({{ total }}) * 20 * {{ size }}
            else {{ total }}
        end as limited_{{ loop.index }},
        {{ size }},
        {%- endfor %}
        totals.log_day,
        totals.viewer_id
    from totals
    left join sizes on totals.log_day = sizes.log_day
),

means as (
    select
        {%- for quantity in quantities %}
        avg(limited_{{ loop.index }}) as mean_{{ loop.index }},
        {%- endfor %}
        log_day
    from limited
    group by log_day
),

excesses as (
    select
        {%- for quantity in quantities %}
        {{ spillover.without_rounding(
            'limited.limited_' ~ loop.index ~ ' - means.mean_' ~ loop.index, 'limited.size_' ~ loop.index
        ) }} as excess_{{ loop.index }},
        {%- endfor %}
        limited.log_day,
        limited.viewer_id,
        {{ spillover.day_number('limited.log_day') }} as day_number
    from limited
    inner join means on limited.log_day = means.log_day
),

-- Adding 1 to the active days pulls the level of a rare viewer towards 0. A new viewer has the level 0.
levels as (
    select
        {%- for level in spillover.level_columns(settings) %}
        coalesce(sum(excess_{{ loop.index }}) {{ in_window }}, 0)
        / (count(excess_{{ loop.index }}) {{ in_window }} + 1) as {{ level }},
        {%- endfor %}
        log_day,
        viewer_id
    from excesses
)

select
    {{ spillover.stamp(settings) }}
    *
from levels
where {{ spillover.in_spans('log_day', spillover.credited_days(settings, plan.days)) }}
