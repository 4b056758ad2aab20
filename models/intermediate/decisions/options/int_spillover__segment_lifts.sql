{%- set settings = spillover.settings() %}
{%- set ways = ['alike', 'own'] %}
{%- set outcomes = ref(settings.chains.outcomes[-1]).render() %}
{%- set has_groups = settings.has_activity and settings.creator_segments %}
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

{%- if settings.session_segments %}

-- A creator's outcome in some of the sessions is not their outcome in all, so this part of the variance needs both.
products as (
    select
        {%- for way in ways %}
        sum({{ spillover.variance_weight('overall.lift', way) }} * part.dq_dr * whole.dq_dr) as shared_{{ way }},
        {%- endfor %}
        overall.comparison_number,
        part.slice_number,
        part.metric_number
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

-- A creator segment is compared as a launch: one in which all creators respond as the segment's do.
parts as (
    select
        {%- for column in [
            'comparison_number', 'slice_number', 'metric_number', 'creator_segment_number', 'creator_segment_key',
            'lift_gap', 'lift', 'lift_lower', 'lift_upper', 'allowance',
        ] %}
        lifts.{{ column }},
        {%- endfor %}
        results.slice_kind,
        results.look_alpha,
        results.look_critical_value,
        overall.lift as overall_lift,
        overall.divisor * overall.base as overall_total,
        case when results.slice_kind = 'creator' then overall.launch_factor else 1 end as overall_factor,
        case
            when results.slice_kind = 'session' or results.is_per_creator then 1
            else overall.launch_factor * {{ spillover.divide('overall.enrolled_share', 'lifts.enrolled_share') }}
        end as part_factor,
        {%- set of_part = {
            'effect_total': 'results.estimate * lifts.divisor', 'base_total': 'lifts.base * lifts.divisor',
            'lift_std_error': 'lifts.lift_std_error',
        } %}
        {%- for way in ways %}
        {%- set within = spillover.lift_variance('overall.lift', way, 'lifts.', 'lifts.') %}
        {%- do of_part.update({
            'part_' ~ way: within,
            'shared_' ~ way: 'coalesce(products.shared_' ~ way ~ ', ' ~ within ~ ')'
                if settings.session_segments else within,
        }) %}
        {{ spillover.lift_variance('overall.lift', way, 'overall.', 'overall.') }} as whole_{{ way }},
        {%- endfor %}
        {%- for column, value in of_part.items() %}
        {{ 'case when results.is_per_creator then own.' ~ column ~ ' else ' ~ value ~ ' end' if has_groups else value }}
            as {{ column }},
        {%- endfor %}
        results.root_check
    from {{ ref('int_spillover__lifts').render() }} as lifts
    inner join {{ ref('int_spillover__inference').render() }} as results
        on {{ spillover.same_slice('lifts', 'results') }}
    inner join overall on {{ spillover.same_result('lifts', 'overall', []) }}
    {%- if settings.session_segments %}
    left join products on {{ spillover.same_result('lifts', 'products', ['slice_number']) }}
    {%- endif %}
    {%- if has_groups %}
    left join {{ ref('int_spillover__group_lifts').render() }} as own on {{ spillover.same_slice('lifts', 'own') }}
    {%- endif %}
    where results.estimator = 'dq_dr' and results.slice_kind in ('session', 'creator')
),

-- The difference is sum of z (v Y' - u Y), where Y' is a creator's outcome within the segment. Its variance has a term
-- in Y' squared (part), one in Y' Y (shared) and one in Y squared (whole).
scaled as (
    select
        *,
        part_factor * effect_total / base_total as part_lift,
        part_factor * (look_critical_value * lift_std_error + coalesce(allowance, 0)) as part_half_width,
        part_factor / base_total as v,
        overall_factor / overall_total as u
    from parts
),

differences as (
    select
        *,
        part_lift - overall_factor * overall_lift as difference,
        case when lift_std_error * u * v is not null then nullif(sqrt(greatest(
            {%- for way in ways %}
            {{ spillover.without_rounding(
                'v * v * part_' ~ way ~ ' - 2 * v * u * shared_' ~ way ~ ' + u * u * whole_' ~ way,
                'u * u * whole_' ~ way, '1e-12'
            ) }},
            {%- endfor %}
            0
        )), 0) end as difference_error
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
