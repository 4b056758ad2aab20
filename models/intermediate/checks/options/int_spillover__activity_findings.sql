{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{{ config(enabled=settings.has_activity) }}

-- Days are numbers here. An experiment without a start or an end has the log's.
with experiments as (
    select
        *,
        {{ spillover.day_number('coalesce(start_day, first_day)') }} as first_counted,
        least(
            {{ spillover.day_number('coalesce(final_day, last_day, read_on)') }},
            {{ spillover.day_number('read_on') }} - 1
        ) as last_over
    from {{ ref('int_spillover__experiments') }}
    where has_activity
),

metrics as (
    select
        own.experiment_number,
        metrics.*
    from {{ ref('stg_spillover__experiment_metrics').render() }} as own
    inner join {{ ref('stg_spillover__metrics').render() }} as metrics on own.metric_number = metrics.metric_number
    where own.is_per_creator
),

-- A row without a day might belong to any experiment, so it counts for all.
days as (
    select
        experiments.experiment_number,
        experiments.last_over,
        days.*
    from experiments
    cross join {{ ref('int_spillover__activity_days').render() }} as days
    where
        days.activity_day is null
        or (
            days.day_number >= experiments.first_counted
            and days.activity_day <= coalesce(experiments.final_day, experiments.last_day)
            and {{ spillover.is_counted(scope, 'experiments', 'days.activity_day', last='final_day') }}
        )
),

-- A gap ends before each day that has rows, and before the first day that is not over.
gap_ends as (
    select
        experiment_number,
        day_number - 1 as gap_end
    from days
    where day_number <= last_over
    union all
    select
        experiment_number,
        last_over as gap_end
    from experiments
),

gaps as (
    select
        experiments.experiment_number,
        experiments.period_number,
        gap_ends.gap_end,
        coalesce(
            lag(gap_ends.gap_end) over (partition by gap_ends.experiment_number order by gap_ends.gap_end) + 2,
            experiments.first_counted
        ) as gap_start,
        gap_ends.gap_end = experiments.last_over as is_last
    from gap_ends
    inner join experiments on gap_ends.experiment_number = experiments.experiment_number
),

sized as (
    select
        *,
        {{ spillover.unskipped_days(scope, 'gaps', 'gap_start', 'gap_end') }} as days
    from gaps
),

-- The days after the last one with rows have not arrived. The others are lost.
missing as (
    select
        experiment_number,
        sum(days) as days,
        {{ spillover.sum_where('not is_last', 'days') }} as lost_days,
        {{ spillover.comma_list(
            spillover.as_text(spillover.numbered_day('gap_start')) ~ " || case when gap_end > gap_start then ' to ' || "
            ~ spillover.as_text(spillover.numbered_day('gap_end')) ~ " else '' end"
        ) }} as which
    from sized
    where days > 0
    group by experiment_number
),

counts as (
    select
        metrics.experiment_number,
        metrics.metric,
        metrics.expression,
        {%- for count in ['null_activity', 'non_finite_activity'] %}
        coalesce(sum({{ spillover.pick_activity(settings, count, 'metrics.metric_number') }}), 0) as {{ count }},
        {%- endfor %}
        coalesce(sum(days.left_out_rows), 0) as left_out_rows,
        sum(days.activity_rows) as activity_rows,
        {{ spillover.count_where('days.day_number <= days.last_over') }} as present_days
    from metrics
    left join days on metrics.experiment_number = days.experiment_number
    group by metrics.experiment_number, metrics.metric, metrics.expression
),

matches as (
    select
        metrics.metric,
        matches.*
    from {{ ref('int_spillover__id_matches').render() }} as matches
    inner join metrics on matches.experiment_number = metrics.experiment_number
    where matches.id_source = 'activity'
)

{%- set advice %}
    trim(
        case
            when lost_days > 0
                then 'The creator metrics cover the other days only. Restore the rows, or list the days in skip_days. '
            else ''
        end || case
            when missing.days = lost_days then ''
            when experiments.final_day is null then 'The last days have not arrived. Set an `end` to wait for them.'
            else 'The last days have not arrived, so the experiment is still running. Load them, or end it earlier.'
        end
    )
{%- endset %}
{%- set one_spelling = spillover.one_spelling(settings.activity_columns.creator_id) %}

select
    counts.experiment_number,
    {{ spillover.finding(
        "'missing_activity'", 'coalesce(missing.days, 0)', 'missing.days', metric='metric', subject='which',
        advice=advice, severity='case when lost_days > ' ~ settings.thresholds.missing_day_share
            ~ " * (lost_days + present_days) + 1e-9 then 'error' end"
    ) }}
from counts
inner join experiments on counts.experiment_number = experiments.experiment_number
left join missing on counts.experiment_number = missing.experiment_number
union all
select
    experiment_number,
    {{ spillover.finding(
        "'rows_left_out'", spillover.divide('left_out_rows', 'activity_rows'), 'left_out_rows', metric='metric',
        subject="'a creator or a day in spillover_creator_activity'"
    ) }}
from counts
union all
select
    experiment_number,
    {{ spillover.finding(
        "'null_rewards'", spillover.divide('null_activity', 'activity_rows - left_out_rows'), 'null_activity',
        subject='metric', metric='metric', cure_setting="'spillover_creator_metrics.' || metric",
        cure_value="'coalesce(' || expression || ', 0)'", advice="' {cure} if that is meant.'"
    ) }}
from counts
union all
select
    experiment_number,
    {{ spillover.finding(
        "'non_finite_rewards'", 'non_finite_activity', 'non_finite_activity', subject='metric', metric='metric'
    ) }}
from counts
union all
select
    experiment_number,
    {{ spillover.finding(
        "'few_creators_found'", spillover.divide('found', 'could_be_found'), 'found', metric='metric',
        subject='examples', advice="'spillover_creator_activity'",
        cure_setting="'spillover_activity_columns.creator_id'"
    ) }}
from matches
where could_be_found > 0
union all
select
    experiment_number,
    {{ spillover.finding(
        "'id_spellings'", 'respelt', metric='metric', subject='spellings',
        cure_setting="'spillover_activity_columns.creator_id'", cure_value=spillover.text_literal(one_spelling),
        cure=spillover.text_literal(
            'Set spillover_activity_columns.creator_id: ' ~ one_spelling ~ ', and spell the ids of the assignments and '
            ~ 'of the log in the same way'
        )
    ) }}
from matches
