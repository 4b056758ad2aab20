{%- set settings = spillover.settings() %}
{{ config(enabled=settings.has_activity) }}

with metrics as (
    select
        own.experiment_number,
        metrics.*
    from {{ ref('stg_spillover__experiment_metrics').render() }} as own
    inner join {{ ref('stg_spillover__metrics').render() }} as metrics on own.metric_number = metrics.metric_number
    where own.is_per_creator
),

missing as (
    select
        experiment_number,
        {{ spillover.count_where("activity_status = 'present'") }} as present_days,
        {{ spillover.count_where("activity_status = 'lost'") }} as lost_days,
        {{ spillover.count_where("activity_status <> 'present'") }} as days,
        {{ spillover.count_where("activity_status <> 'present' and activity_rows > 0") }} as thin_days,
        {{ spillover.day_list("case when activity_status <> 'present' then day end") }} as which
    from {{ ref('int_spillover__calendar') }}
    where is_over and activity_status <> 'skipped'
    group by experiment_number
),

-- A row without a day might belong to any experiment, so it counts for all.
days as (
    select
        experiments.experiment_number,
        days.*
    from {{ ref('int_spillover__experiments').render() }} as experiments
    cross join {{ ref('int_spillover__activity_days').render() }} as days
    left join {{ ref('int_spillover__calendar').render() }} as calendar
        on experiments.experiment_number = calendar.experiment_number and days.activity_day = calendar.day
    where days.activity_day is null or calendar.activity_status <> 'skipped'
),

counts as (
    select
        metrics.experiment_number,
        metrics.metric,
        metrics.expression,
        metrics.daily_cap,
        {%- for count in ['null_activity', 'non_finite_activity'] %}
        coalesce(sum({{ spillover.pick_activity(settings, count, 'metrics.metric_number') }}), 0) as {{ count }},
        {%- endfor %}
        coalesce(sum(days.left_out_rows), 0) as left_out_rows,
        sum(days.given_rows - days.activity_rows) as duplicates,
        sum(days.given_rows) as given_rows
    from metrics
    left join days on metrics.experiment_number = days.experiment_number
    group by metrics.experiment_number, metrics.metric, metrics.expression, metrics.daily_cap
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
    ) || case
        when thin_days > 0 and experiments.history_days is null then {{ spillover.quiet_weekday_advice() }} else ''
    end
{%- endset %}
{%- set is_too_many = spillover.has_lost_too_many(settings.thresholds) %}
{%- set one_spelling = spillover.one_spelling(settings.activity_columns.creator_id) %}

select
    counts.experiment_number,
    {{ spillover.finding(
        "'missing_activity'", 'coalesce(missing.days, 0)', 'missing.days', metric='metric', subject='which',
        advice=advice, severity='case when ' ~ is_too_many ~ " then 'error' end",
        by_moved_limit=spillover.has_lost_too_many(spillover.read_thresholds({})) ~ ' and not ' ~ is_too_many
    ) }}
from counts
inner join {{ ref('int_spillover__experiments').render() }} as experiments
    on counts.experiment_number = experiments.experiment_number
left join missing on counts.experiment_number = missing.experiment_number
union all
select
    experiment_number,
    {{ spillover.finding(
        "'rows_left_out'", spillover.divide('left_out_rows', 'given_rows'), 'left_out_rows', metric='metric',
        subject="'a creator or a day in spillover_creator_activity'"
    ) }}
from counts
union all
select
    experiment_number,
    {{ spillover.finding(
        "'null_rewards'", spillover.divide('null_activity', 'given_rows - left_out_rows'), 'null_activity',
        subject='metric', metric='metric',
        cure_setting="'spillover_creator_metrics.' || metric || case when daily_cap > 0 then '.value' else '' end",
        cure_value="'coalesce(' || expression || ', 0)'", advice="' {cure} if that is meant.'"
    ) }}
from counts
{%- if settings.activity_columns.row_id %}
union all
select
    experiment_number,
    {{ spillover.finding(
        "'duplicates'", spillover.divide('duplicates', 'given_rows - left_out_rows'), 'duplicates', metric='metric',
        subject="'a row_id of spillover_creator_activity'", advice="'{cure} if they are distinct rows.'",
        cure_setting="'spillover_activity_columns.row_id'"
    ) }}
from counts
{%- endif %}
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
