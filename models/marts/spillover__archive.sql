{%- set settings = spillover.settings() %}
{{ config(enabled=settings.archive, **spillover.archive_config()) }}
{%- set closing = ref('int_spillover__closing').render() %}
{%- do spillover.prepare_archive(settings, closing) %}

-- Closing an experiment is a single insert, so a killed run stores all of its rows or none.
select
    {{ spillover.select_archive_columns() }}
from {{ closing }}
where is_final
{%- if is_incremental() %}
    and lower(experiment) not in (select lower(archived.experiment) from {{ this }} as archived)
{%- endif %}
