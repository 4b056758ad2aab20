{{ config(enabled=spillover.settings().archive) }}
{%- set archive, details = ref('spillover__archive'), ref('spillover__archive_details') %}
{%- set columns = spillover.archive_columns() | reject('eq', 'closing_id') | list + ['replaced_on'] %}
{%- set stored = spillover.built_columns(details, columns) | select('in', columns) | list %}

with copies as (
    select * from {{ details }}
    where part = 'replaced'
),

-- A reopening copies the result that it is about to replace. The copy counts if that reopening reached the archive,
-- and so is either still there or has been copied in its turn.
completed as (
    select closing_id from {{ archive }}
    union distinct
    select replaced_id as closing_id from copies
),

replaced as (
    select
        {{ stored | join(', ') }},
        replaced_id as closing_id
    from copies
    where closing_id in (select completed.closing_id from completed)
)
{{ spillover.union_by_name([
    {'table': archive.render(), 'columns': spillover.archive_columns(), 'is_empty': true},
    {'table': 'replaced', 'columns': stored + ['closing_id']},
]) }}
