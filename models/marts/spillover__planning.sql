{%- set settings = spillover.settings() %}
{{ config(enabled=settings.planning is not none) }}
{%- set rows = [['crossover', 0.5]] %}
{%- for plan in spillover.scope(settings).experiments | selectattr('treated_shares') %}
{%- for share in plan.treated_shares %}
{%- do rows.append(['fixed', share]) %}
{%- endfor %}
{%- endfor %}

with shares as ({{ spillover.literal_rows({'design': 'text', 'treated_share': 'double'}, rows) }}
),

multiples as ({{ spillover.literal_column('multiple', 'integer', [2, 4]) }}
),

rehearsed as (
    select
        results.*,
        case when experiments.swap_every_days is null then 'fixed' else 'crossover' end as design,
        min(results.slice_day) over (partition by results.experiment_number) as first_day
    from {{ ref('int_spillover__inference').render() }} as results
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on results.experiment_number = experiments.experiment_number
    where results.is_planning and results.is_requested and results.slice_kind = 'day'
),

lengths as (
    select distinct
        comparison_number,
        {{ spillover.day_number('slice_day') }} - {{ spillover.day_number('first_day') }} + 1 as days,
        slice_number
    from rehearsed
),

-- Longer tests are projected: to each whole week, and to twice and four times the days.
longer as (
    select
        comparison_number,
        7 * row_number() over (partition by comparison_number order by days) as days
    from lengths
    union distinct
    select
        lengths.comparison_number,
        multiples.multiple * max(lengths.days) as days
    from lengths
    cross join multiples
    group by lengths.comparison_number, multiples.multiple
),

longest as (
    select
        comparison_number,
        max(days) as days
    from lengths
    group by comparison_number
),

plans as (
    select
        rehearsed.*,
        lengths.days,
        false as is_projected,
        1 as error_share
    from rehearsed
    inner join lengths
        on rehearsed.comparison_number = lengths.comparison_number and rehearsed.slice_number = lengths.slice_number
    union all
    select
        rehearsed.*,
        longer.days,
        true as is_projected,
        {{ spillover.error_after('longer.days') }} as error_share
    from rehearsed
    inner join {{ ref('int_spillover__projections').render() }} as projections
        on {{ spillover.same_result('rehearsed', 'projections', ['slice_number', 'estimator']) }}
    inner join longer on rehearsed.comparison_number = longer.comparison_number
    inner join longest on rehearsed.comparison_number = longest.comparison_number
    where longer.days > longest.days and longer.days <= 4 * longest.days
),

-- The dry run splits creators in half, where the variance factor is 4; at a share p it is 1 / (p (1 - p)).
scaled as (
    select
        plans.*,
        shares.treated_share,
        plans.error_share / sqrt(4 * shares.treated_share * (1 - shares.treated_share)) as widening
    from plans
    inner join shares on plans.design = shares.design
)

select
    metric,
    estimator,
    treated_share,
    days,
    case when not is_projected then sessions end as sessions,
    widening * std_error as std_error,
    widening * detectable_effect as detectable_effect,
    widening * relative_detectable_effect as relative_detectable_effect,
    case when not is_projected then effective_creators end as effective_creators,
    {{ spillover.result_warnings(settings, smallest_share='least(treated_share, 1 - treated_share)') }} as warnings,
    design,
    is_projected,
    case when not is_projected then creators end as creators,
    first_day,
    slice_day as last_day,
    {{ spillover.as_double(settings.power) }} as power
from scaled
