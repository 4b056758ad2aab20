{%- set settings = spillover.settings() %}

with totals as (
    select * from {{ ref('int_spillover__inference') }}
    where is_look and not is_dry_run
),

exact_tests as (
    {%- if settings.exact_test %}
    select
        totals.comparison_number,
        totals.slice_number,
        totals.metric_number,
        totals.estimator,
        count(*) as draws,
        {{ spillover.divide(
            '1 + ' ~ spillover.count_where('abs(redraws.estimate) >= abs(totals.estimate) * (1 - 1e-9)'),
            '1 + count(*)'
        ) }} as exact_p_value
    from totals
    inner join {{ ref('int_spillover__redraws').render() }} as redraws
        on {{ spillover.same_result('totals', 'redraws', ['slice_number', 'estimator']) }}
    where totals.variance > 0
    group by totals.comparison_number, totals.slice_number, totals.metric_number, totals.estimator
    {%- else %}
    select
        comparison_number,
        slice_number,
        metric_number,
        estimator,
        {{ spillover.as_bigint('null') }} as draws,
        {{ spillover.as_double('null') }} as exact_p_value
    from totals
    {%- endif %}
),

tested as (
    select
        totals.*,
        exact_tests.draws,
        exact_tests.exact_p_value,
        coalesce(exact_tests.exact_p_value, totals.p_value) as best_p_value
    from totals
    left join exact_tests on {{ spillover.same_result('totals', 'exact_tests', ['slice_number', 'estimator']) }}
),

stepped_down as ({{ spillover.with_holm('tested', 'best_p_value', 'experiment_number, slice_number, estimator') }}),

variances as (
    select * from {{ ref('int_spillover__linear_estimates') }}
    where creator_segment_number = 0
)

select
    stepped_down.*,
    1 - coalesce(no_history.variance, stepped_down.variance) / nullif(unadjusted.variance, 0) as variance_removed,
    case
        when experiments.history_start_day is not null then 1 - stepped_down.variance / nullif(no_history.variance, 0)
    end as history_variance_removed,
    case when is_per_creator then stepped_down.creators else coverage.creators end as exposed_creators,
    coverage.enrolled_share,
    case when is_per_creator then 1 else coverage.launch_factor end as launch_factor,
    case when not is_per_creator then coverage.reach end as reach
from stepped_down
inner join {{ ref('int_spillover__coverage').render() }} as coverage
    on stepped_down.experiment_number = coverage.experiment_number and stepped_down.slice_number = coverage.slice_number
inner join {{ ref('int_spillover__experiments').render() }} as experiments
    on stepped_down.experiment_number = experiments.experiment_number
left join variances as unadjusted
    on
        {{ spillover.same_result('stepped_down', 'unadjusted', ['slice_number']) }}
        and stepped_down.adjusts = unadjusted.estimator
left join variances as no_history
    on
        {{ spillover.same_result('stepped_down', 'no_history', ['slice_number']) }}
        and stepped_down.estimator || '_without_history' = no_history.estimator
