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

-- What a day lacks for all metrics, and for each. A ratio needs both of its parts.
flaws as (
    select
        experiment_number,
        {{ spillover.text_literal(none) }} as metric,
        log_day,
        case
            when not agrees then 'sums'
            when not has_levels then 'levels'
            when baseline_fit = 'holdout' and not has_holdout and log_day >= coalesce(start_day, log_day) then 'holdout'
        end as lacking
    from needed
    union all
    select
        needed.experiment_number,
        metrics.metric,
        needed.log_day,
        case
            {%- set parts = ['metrics.numerator_number', 'metrics.denominator_number'] %}
            {%- for part in parts %}
            when not {{ spillover.pick('has_metric', part, settings.metrics) }} then 'metric'
            {%- endfor %}
            {%- if settings.viewer_level_days %}
            -- Levels from fewer than 7 days are as good as none.
            {%- for lacking, most in [['window', [settings.viewer_level_days - 7, 0] | max], ['part', 0]] %}
            {%- for part in parts %}
            when
                has_levels and stored_sessions > 0
                and {{ spillover.pick('lost_window_days', part, settings.metrics) }} > {{ most }} then '{{ lacking }}'
            {%- endfor %}
            {%- endfor %}
            {%- endif %}
        end as lacking
    from needed
    inner join {{ ref('stg_spillover__experiment_metrics').render() }} as own
        on needed.experiment_number = own.experiment_number
    inner join {{ ref('stg_spillover__metrics').render() }} as metrics on own.metric_number = metrics.metric_number
    where needed.agrees and own.is_reported and not own.is_per_creator
),

incomplete as (
    select
        *,
        case when lacking = 'part' then 'short_levels' else 'incomplete_days' end as check_name
    from flaws
    where lacking is not null
),

named as (
    select
        experiment_number,
        metric,
        count(*) as days,
        {{ spillover.day_list('log_day') }} as which,
        case
            when {{ spillover.count_where("lacking = 'metric'") }} > 0 then 'metric'
            else max(lacking)
        end as lacking,
        check_name
    from incomplete
    group by experiment_number, metric, check_name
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

{%- set window = 'the ' ~ spillover.level_window(settings)[0] ~ ' days before them' %}
{%- set without_levels = 'give the experiment a later start, or remove spillover_viewer_level_days and any '
    ~ 'shift_allowance.' %}
{%- set cures = {
    'sums': 'Their stored sums do not agree with the ledger, so they are left out. Run the whole package, which '
        ~ 'computes them again if the log holds them. Otherwise restore the log or the stored tables.',
    'metric': 'They were stored without this metric, and the log no longer holds them'
        ~ (', or ' ~ window ~ ' that viewer levels need' if settings.viewer_level_days else '')
        ~ '. Restore the log, or leave the metric out of the metrics of this experiment.',
    'holdout': 'They were stored without this holdout, and the log no longer holds them. {cure} instead.',
    'levels': 'They were stored without these viewer levels, and the log no longer holds them. Restore the log, '
        ~ without_levels,
    'window': 'Their viewer levels need ' ~ window ~ ', of which too many have expired without stored totals. '
        ~ 'Restore the log and run with --full-refresh, ' ~ without_levels,
    'part': 'Some of ' ~ window ~ ' have expired without stored totals. The tests stay valid, but the baseline knows '
        ~ 'less about each viewer. To use those days, restore the log and run with --full-refresh.',
} %}
{%- set branches = [] %}
{%- for lacking, cure in cures.items() %}
{%- do branches.append("when '" ~ lacking ~ "' then " ~ spillover.text_literal(cure)) %}
{%- endfor %}
{%- set advice = 'case lacking ' ~ branches | join(' ') ~ ' end' %}
{%- set state = "case when lacking = 'part' then 'have short viewer levels' else 'are incomplete' end" %}

select
    experiment_number,
    {{ spillover.finding(
        'check_name', 'days', metric='metric', advice=advice,
        subject=spillover.joined_text(['days'], ' day(s) ', [state], ': ', ['which']),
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
