{%- set settings = spillover.settings() %}
{%- set keys = ['experiment_number', 'slice_number', 'metric_number'] %}
{%- set features = ['intercept', 'days'] + (['history'] if settings.needs_history else []) %}
{%- set fits = {'fit': features} %}
{%- do fits.update({'fit_without_history': features[:2]}) if settings.needs_history %}
{{ config(enabled=settings.has_activity) }}

-- For a creator metric, Y is the residual of an unweighted fit of the creator's sum X on (1, d, d H). No arm enters it.
with creators as {{ spillover.inlined() }} (
    select
        sums.experiment_number,
        sums.slice_number,
        metrics.metric_number,
        sums.creator_id,
        {{ spillover.pick_activity(settings, 'sums.activity', 'metrics.metric_number') }} as activity,
        {{ spillover.as_double(1) }} as intercept,
        {{ spillover.as_double('sums.days') }} as days,
        sums.days * {{ spillover.pick_activity(settings, 'sums.past_activity', 'metrics.metric_number') }} as history
    from {{ ref('int_spillover__activity_sums').render() }} as sums
    inner join {{ ref('stg_spillover__experiment_metrics').render() }} as metrics
        on sums.experiment_number = metrics.experiment_number
    where sums.days > 0 and metrics.is_per_creator
)
{%- for fit, used in fits.items() %},

{{ fit }} as ({{ spillover.least_squares('creators', keys, used, outcome='activity', weight=1) }})
{%- endfor %}

select {{ (keys + ['creator_id'] + spillover.outcome_columns(settings) + ['exposures']) | join(', ') }}
from {{ ref(spillover.previous_model(settings.chains.outcomes)) }}

union all

-- Y takes the place of dq_dr's outcome, and X that of the plain ones. Naive has no meaning here.
select
    creators.{{ keys | join(', creators.') }},
    creators.creator_id,
    creators.activity as naive,
    null as naive_dr,
    creators.activity as dq,
    {{ spillover.less_baseline('creators.activity', features, 'fit') }} as dq_dr,
    {%- if settings.needs_history %}
    null as naive_dr_without_history,
    {{ spillover.less_baseline('creators.activity', features[:2], 'fit_without_history') }} as dq_dr_without_history,
    {%- endif %}
    null as exposures
from creators
inner join fit on creators.slice_number = fit.slice_number and creators.metric_number = fit.metric_number
{%- if settings.needs_history %}
inner join fit_without_history
    on
        creators.slice_number = fit_without_history.slice_number
        and creators.metric_number = fit_without_history.metric_number
{%- endif %}
