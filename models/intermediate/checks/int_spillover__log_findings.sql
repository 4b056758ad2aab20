{%- set settings = spillover.settings() %}
{%- set counts = ['left_out_rows', 'session_rows', 'null_creators', 'resumed_sessions', 'handed_sessions']
    + spillover.numbered('null_reward', settings.metrics) + spillover.numbered('non_finite_reward', settings.metrics)
    + spillover.numbered('non_finite_feature', settings.features) %}

-- A row without a time might belong to any experiment, so it counts for all.
with counts as (
    select
        {%- for count in counts %}
        coalesce(sum({{ count }}), 0) as {{ count }},
        {%- endfor %}
        {{ spillover.sum_where('agrees', 'coalesce(session_rows - stored_impressions, 0)') }} as duplicates,
        {{ spillover.sum_where('agrees', 'stored_sessions') }} as sessions,
        experiments.experiment_number
    from {{ ref('int_spillover__experiments').render() }} as experiments
    cross join {{ ref('int_spillover__checked_days').render() }} as log_days
    left join {{ ref('int_spillover__calendar').render() }} as calendar
        on experiments.experiment_number = calendar.experiment_number and log_days.log_day = calendar.day
    where log_days.log_day is null or calendar.is_analysed
    group by experiments.experiment_number
),

-- The ledger counts each row twice: on its own day, and on the day its session started. The two totals differ if rows
-- arrived for a session whose day had already left the lookback.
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
        calendar.experiment_number,
        sum(lengths.cut_sessions * lengths.session_length) as rows_at_the_edge
    from {{ ref('int_spillover__calendar').render() }} as calendar
    inner join {{ ref('int_spillover__session_lengths').render() }} as lengths on calendar.day = lengths.session_day
    where calendar.is_analysed or (calendar.is_history and not calendar.is_skipped)
    group by calendar.experiment_number
),

by_experiment as (
    select
        counts.*,
        balance.unplaced_rows + coalesce(cut.rows_at_the_edge, 0) as cut_rows
    from counts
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
    where own.is_reported and not own.is_per_creator
)

select
    experiment_number,
    {{ spillover.finding(
        "'duplicates'", spillover.divide('duplicates', 'session_rows'), 'duplicates', subject="'an impression'",
        advice="'{cure}, or the position, if they are distinct views.'",
        cure_setting="'spillover_columns.impression_id'"
    ) }}
from by_experiment
union all
select
    experiment_number,
    {{ spillover.finding(
        "'rows_left_out'", spillover.divide('left_out_rows', 'left_out_rows + session_rows'), 'left_out_rows',
        subject="'a viewer or a time'"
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
