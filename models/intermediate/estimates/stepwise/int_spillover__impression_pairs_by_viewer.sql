{%- set settings = spillover.settings() %}
{{ config(enabled=settings.per_impression and spillover.has_arm_pairs(settings)) }}

-- Each viewer's sums for each arm that is compared with another. A table, since every pair reads it twice.
select
    comparisons.experiment_number,
    log.comparison_number,
    log.metric_number,
    log.viewer_id,
    sum(log.dq_dr) as y,
    sum(log.target_weight * log.dq_dr) as w_y,
    sum(log.divisor) as divisor,
    sum(totals.session_mean * log.divisor) as mean_total
from {{ ref('int_spillover__weighted_impressions').render() }} as log
inner join {{ ref('stg_spillover__comparisons').render() }} as comparisons
    on log.comparison_number = comparisons.comparison_number
inner join {{ ref('int_spillover__slice_totals').render() }} as totals
    on log.slice_number = totals.slice_number and log.metric_number = totals.metric_number
where log.unit = 'impression' and comparisons.is_paired
group by comparisons.experiment_number, log.comparison_number, log.metric_number, log.viewer_id
