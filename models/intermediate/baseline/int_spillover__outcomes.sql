{%- set settings = spillover.settings() %}
{%- set features = spillover.baseline_features(settings) %}

with adjusted as (
    select
        sums.experiment_number,
        sums.slice_number,
        sums.metric_number,
        sums.creator_id,
        sums.outcome,
        sums.exposures,
        sums.reward,
        {{ spillover.residual('sums.reward', features, 'fit') }} as without_history,
        {%- if settings.needs_history %}
        {{ spillover.residual(
            'sums.reward', features + ['exposures * coalesce(history.past_level, 0)'], 'history_fit'
        ) }} as residual
        {%- else %}
        {{ spillover.residual('sums.reward', features, 'fit') }} as residual
        {%- endif %}
    from {{ ref('int_spillover__unit_sums') }} as sums
    {{ spillover.join_fit(ref('int_spillover__baseline'), 'fit', 'sums') }}
    {%- if settings.needs_history %}
    {{ spillover.join_fit(ref('int_spillover__history_baseline'), 'history_fit', 'sums') }}
    {{ spillover.join_history('history', 'sums') }}
    {%- endif %}
    where sums.unit = 'creator'
)

select
    adjusted.experiment_number,
    adjusted.slice_number,
    terms.metric_number,
    adjusted.creator_id,
    {%- for outcome in ['naive', 'dq'] %}
    {%- for suffix, column in {'': 'reward', '_dr': 'residual', '_dr_without_history': 'without_history'}.items() %}
    {%- set term = "case when outcome = '" ~ outcome ~ "' then terms.term_weight * " ~ column ~ ' end' %}
    {%- set name, total, size = outcome ~ suffix, 'sum(' ~ term ~ ')', 'sum(abs(' ~ term ~ '))' %}
    {{ spillover.without_rounding(total, size) if settings.ratio_metrics else total }} as {{ name }},
    {%- endfor %}
    {%- endfor %}
    max(adjusted.exposures) as exposures
from adjusted
inner join {{ ref('int_spillover__metric_terms') }} as terms
    on adjusted.slice_number = terms.slice_number and adjusted.metric_number = terms.term
group by adjusted.experiment_number, adjusted.slice_number, terms.metric_number, adjusted.creator_id
