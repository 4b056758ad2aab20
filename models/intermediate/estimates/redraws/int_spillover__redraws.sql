{%- set settings = spillover.settings() %}
{%- set sizes = spillover.redraw_sizes(settings) %}
{%- set arm_count = spillover.scope(settings).arm_count %}
{%- if spillover.is_building() %}
{%- do log('spillover: up to ' ~ sizes.draw_counts[-1] ~ ' draws of the arms', info=true) %}
{%- endif %}
{{ config(enabled=settings.needs_redraws) }}

-- `distinct` keeps an optimizer from computing the hashes after the join, once for every creator.
with all_draws as (
    select distinct
        generated_number as draw,
        {{ spillover.draw_hash(settings, 'c', 'generated_number') }} as hash_c,
        {{ spillover.draw_hash(settings, 'd', 'generated_number') }} as hash_d
    from ({{ spillover.whole_numbers(sizes.draw_counts[-1]) }}) as numbers
),

-- Each unit meets each of its draws. A cross join for each number of draws is faster than one join on an inequality.
redrawn as (
    {%- for draws in sizes.draw_counts %}
    select
        units.*,
        all_draws.draw,
        {{ spillover.redrawn_uniform('hash_a', 'hash_b', 'hash_c', 'hash_d') }} as uniform
    from {{ ref('int_spillover__redrawn_units').render() }} as units
    cross join all_draws
    where units.draws = {{ draws }} and all_draws.draw <= {{ draws }}
    {%- if not loop.last %}
    union all
    {%- endif %}
    {%- endfor %}
),

weighted as (
    select
        *,
        case
            {%- for arm in range(1, arm_count) %}
            when uniform < cumulative_share_{{ arm }} then weight_in_arm_{{ arm }}
            {%- endfor %}
            else weight_in_arm_{{ arm_count }}
        end as weight
    from redrawn
),

sums as (
    select
        batch_number,
        {%- for place in range(1, sizes.places + 1) %}
        sum(weight * outcome_{{ place }}) as total_{{ place }},
        {%- endfor %}
        draw
    from weighted
    group by batch_number, draw
)

select
    results.comparison_number,
    results.slice_number,
    results.metric_number,
    results.estimator,
    sums.draw,
    {{ spillover.pick('total', 'results.place', sizes.places) }} / totals.divisor as estimate
from sums
inner join {{ ref('int_spillover__redrawn_results').render() }} as results on sums.batch_number = results.batch_number
inner join {{ ref('int_spillover__slice_totals').render() }} as totals
    on results.slice_number = totals.slice_number and results.metric_number = totals.metric_number
