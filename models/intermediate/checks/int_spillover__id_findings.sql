{%- set settings = spillover.settings() %}
{%- set columns = settings.columns %}

with experiments as (
    select * from {{ ref('int_spillover__experiments') }}
),

viewers as (
    select
        experiments.experiment_number,
        sum(log_days.placeholder_rows) as placeholder_rows,
        min(log_days.placeholder_id) as placeholder_id,
        min(log_days.viewer_spellings) as viewer_spellings,
        count(log_days.viewer_spellings) as days_with_spellings,
        {{ spillover.count_old_days() }} as old_days
    from experiments
    cross join {{ ref('int_spillover__log_days').render() }} as log_days
    where {{ spillover.within_days('log_days.log_day', 'experiments.start_day', 'experiments.end_day') }}
    group by experiments.experiment_number
),

mentions as (
    select
        experiments.experiment_number,
        sums.creator_id,
        1 as in_log,
        0 as in_list
    from experiments
    inner join {{ ref('int_spillover__slices').render() }} as slices on experiments.period_number = slices.period_number
    inner join {{ ref('int_spillover__slice_sums').render() }} as sums on slices.slice_number = sums.slice_number
    where slices.slice_kind = 'total' and sums.creator_id is not null and experiments.unit = 'creator'
    union all
    select
        experiment_number,
        creator_id,
        0 as in_log,
        1 as in_list
    from {{ ref('int_spillover__enrollment') }}
    where is_listed
),

creators as (
    select
        experiment_number,
        creator_id,
        max(in_log) as in_log,
        max(in_list) as in_list
    from mentions
    group by experiment_number, creator_id
),

respelt as (
    select
        experiment_number,
        '"' || min(creator_id) || '" and "' || max(creator_id) || '"' as spellings
    from creators
    where {{ spillover.uuid_digits('creator_id') }} is not null
    group by experiment_number, {{ spillover.uuid_digits('creator_id') }}
    having count(*) > 1 and max(in_log) = 1
),

spellings as (
    select
        viewers.experiment_number,
        count(respelt.spellings) + max(viewers.days_with_spellings) as cases,
        max(viewers.old_days) as old_days,
        min(respelt.spellings) is not null as is_of_creators,
        coalesce(min(respelt.spellings), min(viewers.viewer_spellings)) as example
    from viewers
    left join respelt on viewers.experiment_number = respelt.experiment_number
    group by viewers.experiment_number
),

-- Many listed creators may be idle, or many of the log's unlisted, but hardly both at once.
overlap as (
    select
        experiment_number,
        sum(in_log * in_list) as found,
        least(sum(in_log), sum(in_list)) as could_be_found,
        min(case when in_list > in_log then creator_id end) as listed_id,
        min(case when in_log > in_list then creator_id end) as logged_id
    from creators
    group by experiment_number
)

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
        subject=spillover.joined_text('"', ['listed_id'], '", and the log ids such as "', ['logged_id'], '"')
    ) }}
from overlap
where could_be_found > 0
