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

-- The dry run splits creators in half, where the variance factor is 4; at a share p it is 1 / (p (1 - p)).
scaled as (
    select
        results.*,
        shares.design,
        shares.treated_share,
        min(results.slice_day) over (partition by results.experiment_number) as first_day,
        1 / sqrt(4 * shares.treated_share * (1 - shares.treated_share)) as widening
    from {{ ref('int_spillover__inference').render() }} as results
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on results.experiment_number = experiments.experiment_number
    inner join shares on shares.design = case when experiments.swap_every_days is null then 'fixed' else 'crossover' end
    where results.is_planning and results.is_requested and results.slice_kind = 'day'
)

select
    metric,
    estimator,
    treated_share,
    {{ dbt.datediff('first_day', 'slice_day', 'day') }} + 1 as days,
    sessions,
    widening * std_error as std_error,
    widening * detectable_effect as detectable_effect,
    widening * relative_detectable_effect as relative_detectable_effect,
    effective_creators,
    {{ spillover.join_notes([
        'check_notes',
        spillover.few_creators_note(settings, 'effective_creators', 'least(treated_share, 1 - treated_share)'),
        'figure_notes'
    ]) }} as warnings,
    design
from scaled
