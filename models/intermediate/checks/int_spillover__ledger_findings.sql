{%- set settings = spillover.settings() %}

with needed as (
    select
        days.*,
        experiments.experiment_number,
        experiments.baseline_fit,
        experiments.start_day,
        experiments.end_day
    from {{ ref('int_spillover__experiments').render() }} as experiments
    inner join {{ ref('int_spillover__calendar').render() }} as calendar
        on experiments.experiment_number = calendar.experiment_number
    inner join {{ ref('int_spillover__checked_days').render() }} as days on calendar.day = days.log_day
    where not calendar.is_skipped and coalesce(calendar.day <= experiments.last_needed_day, true)
),

incomplete as (
    select
        experiment_number,
        {{ spillover.text_literal(none) }} as metric,
        log_day,
        agrees
    from needed
    where not agrees or (baseline_fit = 'holdout' and not has_holdout and log_day >= coalesce(start_day, log_day))
    union all
    select
        needed.experiment_number,
        metrics.metric,
        needed.log_day,
        needed.agrees
    from needed
    inner join {{ ref('stg_spillover__experiment_metrics').render() }} as own
        on needed.experiment_number = own.experiment_number
    inner join {{ ref('stg_spillover__metrics').render() }} as metrics on own.metric_number = metrics.metric_number
    where
        needed.agrees and own.is_reported and not own.is_per_creator and not (
            {{ spillover.pick('has_metric', 'metrics.numerator_number', settings.metrics) }}
            and coalesce({{ spillover.pick('has_metric', 'metrics.denominator_number', settings.metrics) }}, true)
        )
),

named as (
    select
        experiment_number,
        metric,
        count(*) as days,
        {{ spillover.day_list('log_day') }} as which,
        case
            when metric is not null then 'metric'
            when {{ spillover.count_where('not agrees') }} = 0 then 'holdout'
        end as lacking
    from incomplete
    group by experiment_number, metric
),

-- A run of only some models may read stored sums that have changed since checked_days looked at them.
checked as (
    select
        experiment_number,
        {{ spillover.sum_where('agrees and log_day <= coalesce(end_day, log_day)', 'coalesce(stored_impressions, 0)') }}
            as impressions
    from needed
    group by experiment_number
),

used as (
    select
        experiments.experiment_number,
        sum(totals.impressions) as impressions
    from {{ ref('int_spillover__experiments').render() }} as experiments
    inner join {{ ref('int_spillover__slice_totals').render() }} as totals
        on experiments.period_number = totals.period_number
    -- The ledger does not count by segment, so this cannot be checked with only_sessions.
    where
        totals.slice_kind in ('total', 'holdout', 'history') and totals.metric_number = 1
        and experiments.only_sessions is null
    group by experiments.experiment_number
)

{%- set advice %}
    case lacking
        when 'metric'
            then
                'They were stored without this metric, and the log no longer holds them. Restore the log, or leave '
                || 'the metric out of the metrics of this experiment.'
        when 'holdout' then 'They were stored without this holdout, and the log no longer holds them. {cure} instead.'
        else
            'Their stored sums do not agree with the ledger, so they are left out. Run the whole package, which '
            || 'computes them again if the log holds them. Otherwise restore the log or the stored tables.'
    end
{%- endset %}

select
    experiment_number,
    {{ spillover.finding(
        "'incomplete_days'", 'days', metric='metric', advice=advice,
        subject=spillover.joined_text(['days'], ' day(s) are incomplete: ', ['which']),
        cure_setting="case when lacking = 'holdout' then 'baseline_fit' end",
        cure_value="case when lacking = 'holdout' then 'experiment' end"
    ) }}
from named
union all
select
    checked.experiment_number,
    {{ spillover.finding(
        "'incomplete_days'", 1, subject="'The stored sums have changed since they were checked'",
        advice="'Run the whole package.'"
    ) }}
from checked
inner join used on checked.experiment_number = used.experiment_number
where checked.impressions <> used.impressions
