{%- set settings = spillover.settings() %}

with fit_samples as (
    select
        experiment_number,
        slice_number,
        sum(exposures) / count(distinct metric_number) as exposures
    from {{ ref('int_spillover__fit_sample') }}
    where slice_kind in ('history', 'holdout') and outcome = 'dq'
    group by experiment_number, slice_number
)

select
    experiment_number,
    {{ spillover.finding(
        "'few_effective_creators'", 'effective_creators', metric='metric', arm='arm', estimator='estimator',
        threshold=spillover.fewest_effective_creators(settings, 'smallest_share')
    ) }}
from {{ ref('int_spillover__estimates') }}
where slice_kind = 'total' and (is_requested or estimator = 'dq_dr') and not is_planning
union all
select
    coverage.experiment_number,
    {{ spillover.finding("'high_reach'", 'coverage.reach', 'floor(100 * coverage.reach + 0.5)') }}
from {{ ref('int_spillover__coverage').render() }} as coverage
inner join {{ ref('int_spillover__experiments').render() }} as experiments
    on coverage.experiment_number = experiments.experiment_number
where
    coverage.slice_kind = 'total' and experiments.baseline_fit = 'experiment' and experiments.unit = 'creator'
    and experiments.swap_every_days is null
union all
select
    experiments.experiment_number,
    {{ spillover.finding("'empty_baseline'", 'coalesce(fit_samples.exposures, 0)') }}
from {{ ref('int_spillover__experiments').render() }} as experiments
inner join {{ ref('int_spillover__slices').render() }} as slices
    on experiments.period_number = slices.period_number and slices.slice_kind = 'total'
left join fit_samples
    on
        experiments.experiment_number = fit_samples.experiment_number
        and slices.fit_slice_number = fit_samples.slice_number
where experiments.baseline_fit <> 'experiment'
{%- if settings.per_impression %}
union all
select
    experiment_number,
    {{ spillover.finding("'few_effective_viewers'", 'power(sum(impressions), 2) / sum(power(impressions, 2))') }}
from (
    select
        experiment_number,
        {{ spillover.as_double('count(*)') }} as impressions
    from {{ ref('int_spillover__experiment_impressions') }}
    where unit = 'impression' and slice_kind = 'total' and status = 'enrolled'
    group by experiment_number, viewer_id
) as by_viewer
group by experiment_number
{%- endif %}
