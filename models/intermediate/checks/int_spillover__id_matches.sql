{%- set settings = spillover.settings() %}

-- How the creator ids of the log, and of the creators' activity, compare with those of the assignments.
with experiments as (
    select * from {{ ref('int_spillover__experiments') }}
),

sources as ({{ spillover.literal_column(
    'id_source', 'text', ['log'] + (['activity'] if settings.has_activity else [])
) }}
),

mentions as (
    select
        experiments.experiment_number,
        'log' as id_source,
        sums.creator_id,
        1 as in_source,
        0 as in_list
    from experiments
    inner join {{ ref('int_spillover__slices').render() }} as slices on experiments.period_number = slices.period_number
    inner join {{ ref('int_spillover__slice_sums').render() }} as sums on slices.slice_number = sums.slice_number
    where slices.slice_kind = 'total' and sums.creator_id is not null and experiments.unit = 'creator'
    {%- if settings.has_activity %}
    union all
    select
        experiment_number,
        'activity' as id_source,
        creator_id,
        1 as in_source,
        0 as in_list
    from {{ ref('int_spillover__activity_sums') }}
    where slice_kind = 'total' and has_rows
    {%- endif %}
    union all
    select
        enrolment.experiment_number,
        sources.id_source,
        enrolment.creator_id,
        0 as in_source,
        1 as in_list
    from {{ ref('int_spillover__enrolment').render() }} as enrolment
    cross join sources
    where enrolment.is_listed
),

creators as (
    select
        experiment_number,
        id_source,
        creator_id,
        max(in_source) as in_source,
        max(in_list) as in_list
    from mentions
    group by experiment_number, id_source, creator_id
),

respelt as (
    select
        experiment_number,
        id_source,
        '"' || min(creator_id) || '" and "' || max(creator_id) || '"' as spellings
    from creators
    where {{ spillover.uuid_digits('creator_id') }} is not null
    group by experiment_number, id_source, {{ spillover.uuid_digits('creator_id') }}
    having count(*) > 1 and max(in_source) = 1
),

spellings as (
    select
        experiment_number,
        id_source,
        count(*) as respelt,
        min(spellings) as spellings
    from respelt
    group by experiment_number, id_source
),

-- Many listed creators may be idle, or many of the source's unlisted, but hardly both at once.
overlap as (
    select
        experiment_number,
        id_source,
        sum(in_source * in_list) as found,
        least(sum(in_source), sum(in_list)) as could_be_found,
        {{ spillover.joined_text(
            '"', ['min(case when in_list > in_source then creator_id end)'], '", and the ', ['id_source'],
            ' ids such as "', ['min(case when in_source > in_list then creator_id end)'], '"'
        ) }} as examples
    from creators
    group by experiment_number, id_source
)

select
    overlap.*,
    coalesce(spellings.respelt, 0) as respelt,
    spellings.spellings
from overlap
left join spellings
    on overlap.experiment_number = spellings.experiment_number and overlap.id_source = spellings.id_source
