{%- set settings = spillover.settings() %}
{%- set columns = settings.columns %}

with viewers as (
    select
        calendar.experiment_number,
        sum(log_days.placeholder_rows) as placeholder_rows,
        min(log_days.placeholder_id) as placeholder_id,
        min(log_days.viewer_spellings) as viewer_spellings,
        count(log_days.viewer_spellings) as days_with_spellings,
        {{ spillover.count_old_days() }} as old_days
    from {{ ref('int_spillover__calendar').render() }} as calendar
    inner join {{ ref('int_spillover__log_days').render() }} as log_days on calendar.day = log_days.log_day
    where calendar.is_analysed
    group by calendar.experiment_number
),

matches as (
    select * from {{ ref('int_spillover__id_matches') }}
    where id_source = 'log'
),

spellings as (
    select
        viewers.experiment_number,
        coalesce(matches.respelt, 0) + viewers.days_with_spellings as cases,
        viewers.old_days,
        matches.spellings is not null as is_of_creators,
        coalesce(matches.spellings, viewers.viewer_spellings) as example
    from viewers
    left join matches on viewers.experiment_number = matches.experiment_number
)

{%- if settings.session_segments %}
{%- set is_unseen = 'slices.slice_number is null and experiments.first_day is not null' %}

select
    kept.experiment_number,
    {{ spillover.finding(
        "'unseen_sessions'", spillover.count_where(is_unseen),
        subject=spillover.comma_list('case when ' ~ is_unseen ~ " then '\"' || kept.kept_value || '\"' end")
    ) }}
from {{ ref('stg_spillover__kept_values').render() }} as kept
inner join {{ ref('int_spillover__experiments').render() }} as experiments
    on kept.experiment_number = experiments.experiment_number
left join {{ ref('int_spillover__slices').render() }} as slices
    on
        experiments.period_number = slices.period_number
        and kept.segment_number = slices.segment_number
        and kept.value_key = {{ spillover.fold_name('slices.segment_value') }}
group by kept.experiment_number
union all
{%- endif %}
select
    experiment_number,
    {{ spillover.finding(
        "'placeholder_viewers'", 'placeholder_rows', 'placeholder_rows', remark=spillover.old_days_remark('old_days'),
        subject='placeholder_id', cure_setting="'spillover_columns.viewer_id'",
        cure_value=spillover.joined_text('nullif(' ~ columns.viewer_id ~ ", '", ['placeholder_id'], "')")
    ) }}
from viewers
union all
select
    experiment_number,
    {%- set creator, viewer = spillover.one_spelling(columns.creator_id), spillover.one_spelling(columns.viewer_id) %}
    {{ spillover.finding(
        "'id_spellings'", 'cases', subject='example', remark=spillover.old_days_remark('old_days'),
        cure_setting="'spillover_columns.' || case when is_of_creators then 'creator_id' else 'viewer_id' end",
        cure_value='case when is_of_creators then ' ~ spillover.text_literal(creator)
            ~ ' else ' ~ spillover.text_literal(viewer) ~ ' end',
        cure='case when is_of_creators then ' ~ spillover.text_literal(
            'Set spillover_columns.creator_id: ' ~ creator ~ ' and spillover_assignment_columns.creator_id: '
            ~ spillover.one_spelling(settings.assignment_columns.creator_id)
        ) ~ ' end'
    ) }}
from spellings
union all
select
    experiment_number,
    {{ spillover.finding(
        "'few_creators_found'", spillover.divide('found', 'could_be_found'), 'found',
        subject='examples', advice="'the log'"
    ) }}
from matches
where could_be_found > 0
