{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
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
    where {{ spillover.is_counted(scope, 'experiments', 'log_days.log_day') }}
    group by experiments.experiment_number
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
),

{%- set kept_values = [] %}
{%- for experiment in scope.experiments %}
{%- for choice in experiment.only_sessions %}
{%- for value in choice.kept %}
{%- do kept_values.append([experiment.experiment_number, choice.number, value]) %}
{%- endfor %}
{%- endfor %}
{%- endfor %}

kept_values as ({{ spillover.literal_rows(
    {'experiment_number': 'integer', 'segment_number': 'integer', 'kept_value': 'text'}, kept_values
) }}
),

unseen_values as (
    select
        kept_values.experiment_number,
        {{ spillover.count_where('slices.slice_number is null and experiments.counted_days > 0') }} as unseen,
        {{ spillover.comma_list(
            "case when slices.slice_number is null then '\"' || kept_values.kept_value || '\"' end"
        ) }} as which
    from kept_values
    inner join experiments on kept_values.experiment_number = experiments.experiment_number
    left join {{ ref('int_spillover__slices').render() }} as slices
        on
            experiments.period_number = slices.period_number
            and kept_values.segment_number = slices.segment_number
            and {{ spillover.fold_name('kept_values.kept_value') }} = {{ spillover.fold_name('slices.segment_value') }}
    group by kept_values.experiment_number
)

select
    experiment_number,
    {{ spillover.finding("'unseen_sessions'", 'unseen', subject='which') }}
from unseen_values
union all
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
