{%- set settings = spillover.settings() %}
{{ config(enabled=settings.archive, **spillover.archive_config()) }}
{%- do spillover.protect_storage() %}
{%- set closing, checks = ref('int_spillover__closing').render(), ref('int_spillover__checks').render() %}
{%- set used_days = ref('int_spillover__used_days').render() %}
{%- set sources = {'results': ref('spillover__results'), 'creators': ref('spillover__creators')} %}
{%- for part, name, is_on in [
    ['segments', 'int_spillover__segment_results', settings.session_segments + settings.creator_segments],
    ['results_by_day', 'int_spillover__day_results', settings.by_day],
    ['arm_pairs', 'int_spillover__arm_pairs', spillover.has_arm_pairs(settings)],
    ['outlook', 'spillover__outlook', settings.by_day],
    ['aa_check', 'spillover__aa_check', settings.aa_check],
] if is_on %}
{%- do sources.update({part: ref(name)}) %}
{%- endfor %}

{%- set tables = spillover.archive_tables('spillover__archive_details') %}
{%- set waiting %}
    select 1 as one from {{ closing }}
    where is_final {%- for table in tables %} and attempt_id not in (select attempt_id from {{ table }}){% endfor %}
    limit 1
{%- endset %}
{%- set has_news = not spillover.is_building() or run_query(waiting).rows and not spillover.unselected_ancestors() %}

{%- if tables and not has_news and not spillover.is_stored_elsewhere(tables) %}
select * from {{ this }}
where false
{%- else %}

{%- set columns = {
    'data_quality': ['experiment'] + spillover.check_columns(),
    'inputs': ['experiment', 'day', 'is_history', 'log_rows', 'first_at', 'activity_rows'],
    'replaced': spillover.archive_columns() | reject('eq', 'closing_id') | list + ['replaced_id', 'replaced_on'],
} %}
{%- for part, source in sources.items() %}
{%- do columns.update({part: spillover.built_columns(source, ['experiment'])}) %}
{%- endfor %}

{%- set read_from = {
    'data_quality': checks, 'inputs': used_days, 'replaced': 'replaced_rows', 'creators': 'ranked_creators',
} %}
{%- set headline = "found.estimator = 'dq_dr'" if 'dq_dr' in settings.estimator_names else 'true' %}
{%- set kept_rows = {
    'inputs': 'not found.is_skipped', 'creators': 'found.place <= 10', 'segments': headline, 'results_by_day': headline,
} %}

{%- set ctes %}
-- What a closing result rests on. These rows are stored first, and count only once spillover__archive names their
-- closing_id. So the rows of a run that was killed in between are never read.
with closing as (
    select distinct
        experiment,
        experiment_number,
        closed_on,
        attempt_id,
        '{{ invocation_id }}-' || {{ spillover.as_text('experiment_number') }} as closing_id
    from {{ closing }}
    where is_final and {{ 'true' if has_news else 'false' }}
),

replaced_rows as (
    select
        archived.{{ columns.replaced[:-2] | join(', archived.') }},
        archived.closing_id as replaced_id,
        closing.closed_on as replaced_on
    from ({{ spillover.renewed_archive(
        settings, spillover.archive_tables('spillover__archive'),
        'select *, attempt_id as closing_id from ' ~ closing ~ ' where false'
    ) }}
    ) as archived
    inner join closing on lower(archived.experiment) = lower(closing.experiment)
    where archived.is_kept
),

-- Of the creators, the report shows only the ten that carry the most variance.
ranked_creators as (
    select
        *,
        row_number() over (partition by experiment, metric, arm order by variance_share desc, creator_id) as place
    from {{ sources.creators.render() }}
    where variance_share > 0 and experiment in (select closing.experiment from closing)
),

{%- for part, names in columns.items() %}
{%- set is_numbered = part in ['data_quality', 'inputs'] %}
{%- set experiment = 'closing.experiment' if is_numbered else 'found.experiment' %}
{%- set is_same_experiment = 'found.experiment_number = closing.experiment_number' if is_numbered
    else 'lower(found.experiment) = lower(closing.experiment)' %}

kept_{{ part }} as (
    select
        closing.closing_id,
        closing.attempt_id,
        {{ spillover.as_text("'" ~ part ~ "'") }} as part,
        {{ ([experiment] + names | reject('eq', 'experiment') | list) | join(', found.') }}
    from {{ read_from.get(part) or sources[part].render() }} as found
    inner join closing on {{ is_same_experiment }}
    where {{ kept_rows.get(part, 'true') }}
){{ ',' if not loop.last }}
{%- endfor %}
{% endset %}

{%- set parts = [] %}
{%- for part, names in columns.items() %}
{%- do parts.append({'table': 'kept_' ~ part, 'columns': ['closing_id', 'attempt_id', 'part'] + names}) %}
{%- endfor %}
{{ spillover.store_details(tables, ctes, parts) }}
{%- endif %}
