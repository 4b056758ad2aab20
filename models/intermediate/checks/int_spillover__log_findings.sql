{%- set settings = spillover.settings() %}
{%- set counts = ['left_out_rows', 'session_rows', 'null_creators', 'resumed_sessions', 'handed_sessions']
    + spillover.numbered('null_reward', settings.metrics) + spillover.numbered('non_finite_reward', settings.metrics)
    + spillover.numbered('non_finite_feature', settings.features) %}

-- A row without a time might belong to any experiment, so it counts for all.
with counts as (
    select
        {%- for count in counts %}
        {{ spillover.sum_where(
            'log_days.log_day is null or ' ~ spillover.within_days('log_days.log_day', 'start_day', 'end_day'), count
        ) }} as {{ count }},
        {%- endfor %}
        experiments.experiment_number,
        experiments.period_number
    from {{ ref('int_spillover__experiments').render() }} as experiments
    cross join {{ ref('int_spillover__checked_days').render() }} as log_days
    group by experiments.experiment_number, experiments.period_number
),

-- Every row is stored on its own day and on its session's, unless that day is not stored. Rows that are left over
-- came after their session's day had left the lookback.
balance as (
    select
        abs(sum(
            stored_days.log_rows - coalesce(stored_days.ghost_rows, 0) - stored_days.left_out_rows
            - stored_days.session_rows
            - case when day_before.log_day is null then coalesce(stored_days.carried_in_rows, 0) else 0 end
            + case when day_after.log_day is null then coalesce(stored_days.carried_out_rows, 0) else 0 end
        )) as unplaced_rows
    from {{ ref('int_spillover__log_days').render() }} as stored_days
    left join {{ ref('int_spillover__log_days').render() }} as day_before
        on stored_days.day_number = day_before.day_number + 1
    left join {{ ref('int_spillover__log_days').render() }} as day_after
        on stored_days.day_number = day_after.day_number - 1
),

cut as (
    select
        experiments.experiment_number,
        sum(lengths.cut_sessions * lengths.session_length) as rows_at_the_edge
    from {{ ref('int_spillover__experiments').render() }} as experiments
    cross join {{ ref('int_spillover__session_lengths').render() }} as lengths
    where {{ spillover.within_days('lengths.session_day', 'experiments.first_needed_day', 'experiments.end_day') }}
    group by experiments.experiment_number
),

kept as (
    select
        period_number,
        sum(sessions) as sessions,
        sum(impressions) as impressions
    from {{ ref('int_spillover__slice_totals') }}
    where slice_kind in ('total', 'holdout') and metric_number = 1
    group by period_number
),

by_experiment as (
    select
        counts.*,
        kept.sessions,
        greatest(0, counts.session_rows - kept.impressions) as duplicates,
        balance.unplaced_rows + coalesce(cut.rows_at_the_edge, 0) as cut_rows
    from counts
    inner join kept on counts.period_number = kept.period_number
    cross join balance
    left join cut on counts.experiment_number = cut.experiment_number
),

by_metric as (
    select
        {%- for count in ['null_reward', 'non_finite_reward'] %}
        greatest(
            {{ spillover.pick(count, 'numerator_number', settings.metrics) }},
            coalesce({{ spillover.pick(count, 'denominator_number', settings.metrics) }}, 0)
        ) as {{ count }}s,
        {%- endfor %}
        counts.experiment_number,
        counts.session_rows,
        metrics.metric,
        metrics.expression
    from counts
    inner join {{ ref('stg_spillover__experiment_metrics').render() }} as own
        on counts.experiment_number = own.experiment_number
    inner join {{ ref('stg_spillover__metrics').render() }} as metrics on own.metric_number = metrics.metric_number
    where own.is_reported
)

select
    experiment_number,
    {{ spillover.finding("'duplicates'", spillover.divide('duplicates', 'session_rows'), 'duplicates') }}
from by_experiment
union all
select
    experiment_number,
    {{ spillover.finding(
        "'rows_left_out'", spillover.divide('left_out_rows', 'left_out_rows + session_rows'), 'left_out_rows'
    ) }}
from counts
union all
select
    experiment_number,
    {{ spillover.finding("'null_creators'", 'null_creators', 'null_creators') }}
from counts
union all
select
    experiment_number,
    {{ spillover.finding("'cut_sessions'", 'cut_rows', 'cut_rows') }}
from by_experiment
union all
select
    experiment_number,
    {{ spillover.finding(
        "'null_rewards'", spillover.divide('null_rewards', 'session_rows'), 'null_rewards',
        subject='metric', metric='metric', cure_value="'coalesce(' || expression || ', 0)'",
        cure_setting="case when expression is not null then 'spillover_metrics.' || metric end",
        advice="case when expression is not null then ' {cure} if that is meant.' end"
    ) }}
from by_metric
union all
select
    experiment_number,
    {{ spillover.finding(
        "'non_finite_rewards'", 'non_finite_rewards', 'non_finite_rewards', subject='metric', metric='metric'
    ) }}
from by_metric
{%- if settings.trajectory == 'session' and settings.columns.session_id %}
union all
select
    experiment_number,
    {{ spillover.finding(
        "'split_sessions'", spillover.divide('handed_sessions', 'sessions'), 'handed_sessions',
        cure_setting="'spillover_columns.viewer_id'", cure_value=spillover.text_literal(
            'coalesce(' ~ spillover.as_text(settings.columns.session_id) ~ ', '
            ~ spillover.as_text(settings.columns.viewer_id) ~ ')'
        )
    ) }}
from by_experiment
{%- elif settings.trajectory == 'session' and not settings.columns.ended_at %}
{%- set share = spillover.divide('resumed_sessions', 'session_rows') %}
union all
select
    experiment_number,
    {{ spillover.finding("'split_sessions'", share, 'floor(100 * ' ~ share ~ ' + 0.5)') }}
from counts
{%- endif %}
{%- for feature in settings.features %}
{%- set count = 'non_finite_feature_' ~ feature.number %}
union all
select
    experiment_number,
    {{ spillover.finding("'non_finite_rewards'", count, count, subject=spillover.text_literal(feature.name)) }}
from counts
{%- endfor %}
