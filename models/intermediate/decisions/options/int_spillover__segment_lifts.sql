{%- set settings = spillover.settings() %}
{%- set ways = ['alike', 'own'] %}
{%- set outcomes = ref(settings.chains.outcomes[-1]).render() %}
{{ config(enabled=(settings.session_segments + settings.creator_segments) | length > 0) }}

-- The lift of each value of a segment, and its difference from the overall lift L.
with overall as (
    select
        lifts.*,
        looks.experiment_number,
        looks.launch_factor
    from {{ ref('int_spillover__lifts').render() }} as lifts
    inner join {{ ref('int_spillover__looks').render() }} as looks
        on {{ spillover.same_result('lifts', 'looks', ['slice_number']) }}
    where looks.is_latest and lifts.creator_segment_number = 0
),

parts as (
    select
        lifts.*,
        {%- for column in [
            'slice_kind', 'is_per_creator', 'creators', 'estimate', 'look_alpha', 'look_critical_value', 'root_check',
        ] %}
        results.{{ column }},
        {%- endfor %}
        results.variance > 0 as varies,
        overall.lift as overall_lift,
        {%- for way in ways %}
        {{ spillover.lift_variance('overall.lift', way, 'lifts.', 'lifts.') }} as part_{{ way }},
        {{ spillover.lift_variance('overall.lift', way, 'overall.', 'overall.') }} as whole_{{ way }},
        {%- endfor %}
        overall.divisor * overall.base as overall_total,
        -- A creator segment is compared as a launch: one in which all creators respond as the segment's do.
        case when results.slice_kind = 'creator' then overall.launch_factor else 1 end as overall_factor,
        case
            when results.slice_kind = 'session' or results.is_per_creator then 1
            else overall.launch_factor * {{ spillover.divide('overall.enrolled_share', 'lifts.enrolled_share') }}
        end as part_factor,
        {{ spillover.without_rounding('lifts.own_total + lifts.control_shift', 'abs(lifts.own_total)') }}
            as own_control_total
    from {{ ref('int_spillover__lifts').render() }} as lifts
    inner join {{ ref('int_spillover__inference').render() }} as results
        on {{ spillover.same_slice('lifts', 'results') }}
    inner join overall on {{ spillover.same_result('lifts', 'overall', []) }}
    where results.estimator = 'dq_dr' and results.slice_kind in ('session', 'creator')
),

-- For a creator metric, a group is held against its own control mean.
based as (
    select
        *,
        case
            when is_per_creator then {{ spillover.lift_base('own_control_total', 'own_total') }} else divisor * base
        end as part_total
    from parts
),

{%- if settings.session_segments %}

-- A creator's outcome in some of the sessions is not their outcome in all, so this part of the variance needs both.
products as (
    select
        overall.comparison_number,
        part.slice_number,
        part.metric_number,
        sum(part.dq_dr * whole.dq_dr * (
            difference_variance - 2 * overall.lift * control_covariance + overall.lift * overall.lift * control_variance
        )) as shared_alike,
        sum(part.dq_dr * whole.dq_dr * {{ spillover.square('weight - overall.lift * (control_weight - 1)') }})
            as shared_own
    from {{ outcomes }} as part
    inner join {{ ref('int_spillover__slices').render() }} as slices on part.slice_number = slices.slice_number
    inner join {{ ref('int_spillover__slices').render() }} as totals on slices.period_number = totals.period_number
    inner join {{ outcomes }} as whole
        on
            part.experiment_number = whole.experiment_number and totals.slice_number = whole.slice_number
            and part.metric_number = whole.metric_number and part.creator_id = whole.creator_id
    inner join {{ ref('int_spillover__weights').render() }} as weights
        on part.experiment_number = weights.experiment_number and part.creator_id = weights.creator_id
    inner join overall
        on weights.comparison_number = overall.comparison_number and part.metric_number = overall.metric_number
    where slices.slice_kind = 'session' and totals.slice_kind = 'total'
    group by overall.comparison_number, part.slice_number, part.metric_number
),
{%- endif %}

-- The difference is sum of z (v Y' - u Y), where Y' is a creator's outcome within the segment.
scaled as (
    select
        based.*,
        {%- for way in ways %}
        {{ 'coalesce(products.shared_' ~ way ~ ', part_' ~ way ~ ')' if settings.session_segments else 'part_' ~ way }}
            as shared_{{ way }},
        {%- endfor %}
        estimate * divisor * part_factor / part_total as part_lift,
        part_factor / part_total as v,
        overall_factor / overall_total as u
    from based
    {%- if settings.session_segments %}
    left join products on {{ spillover.same_result('based', 'products', ['slice_number']) }}
    {%- endif %}
),

differences as (
    select
        *,
        part_lift - overall_factor * overall_lift as difference,
        case when varies and u * v is not null then nullif(sqrt(greatest(
            {%- for way in ways %}
            {{ spillover.without_rounding(
                'v * v * part_' ~ way ~ ' - 2 * v * u * shared_' ~ way ~ ' + u * u * whole_' ~ way,
                'u * u * whole_' ~ way, '1e-12'
            ) }},
            {%- endfor %}
            0
        )), 0) end as difference_error,
        case
            when not is_per_creator then part_factor * (lift_upper - lift)
            when varies then look_critical_value * {{ spillover.lift_error('part_lift') }} / abs(part_total)
        end as part_half_width
    from scaled
),

standardized as (
    select
        *,
        look_critical_value * difference_error + coalesce(part_factor * allowance, 0) as difference_half_width,
        abs(difference) / difference_error as z_score
    from differences
),

tested as (
    select
        *,
        2 * {{ spillover.normal_cdf('-z_score') }} as p_value
    from standardized
),

adjusted as ({{ spillover.with_holm('tested', 'p_value', 'comparison_number') }})

select
    comparison_number,
    slice_number,
    metric_number,
    creator_segment_number,
    creator_segment_key,
    lift_gap,
    lift,
    lift_lower,
    lift_upper,
    case when slice_kind = 'creator' then part_lift end as launch_lift,
    case when slice_kind = 'creator' then part_lift - part_half_width end as launch_lift_lower,
    case when slice_kind = 'creator' then part_lift + part_half_width end as launch_lift_upper,
    difference,
    difference - difference_half_width as difference_lower,
    difference + difference_half_width as difference_upper,
    holm_p_value as difference_p_value,
    case when root_check is null then holm_p_value <= look_alpha and abs(difference) > difference_half_width end
        as differs,
    allowance
from adjusted
