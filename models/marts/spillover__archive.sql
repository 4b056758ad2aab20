{%- set settings = spillover.settings() %}
{{ config(enabled=settings.archive, **spillover.archive_config()) }}

{%- set closing %}
select
    {{ spillover.readout_columns() | join(', ') }},
    {{ spillover.date_literal(settings.today) }} as closed_on,
    1 as format_version
from {{ ref('int_spillover__readouts').render() }}
where is_final
{%- endset %}
{%- do spillover.prepare_archive(closing ~ ' and is_reopened') %}

-- Closing an experiment is a single insert, so a killed run stores all of its rows or none.
{{ closing }}
{%- if is_incremental() %}
    and lower(experiment) not in (select lower(archived.experiment) from {{ this }} as archived)
{%- endif %}
