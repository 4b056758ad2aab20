{%- set settings = spillover.settings() %}
{{ config(enabled=settings.archive, **spillover.archive_config()) }}
{%- set final %}
    select
        results.*,
        details.closing_id
    from {{ ref('int_spillover__closing').render() }} as results
    inner join (
        select
            attempt_id,
            min(closing_id) as closing_id
        from {{ ref('spillover__archive_details').render() }}
        group by attempt_id
    ) as details on results.attempt_id = details.attempt_id
    where results.is_final
{%- endset %}
{%- do spillover.prepare_archive(settings, final ~ ' and results.is_reopened') %}

-- Closing an experiment is a single insert, so a killed run stores all of its rows or none. They name the details that
-- are already stored, and those count from then on.
with final_results as ({{ final }}
)

select
    {{ spillover.select_archive_columns() }}
from final_results
{%- if is_incremental() %}
where lower(experiment) not in (select lower(archived.experiment) from {{ this }} as archived)
{%- endif %}
