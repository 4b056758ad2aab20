{%- set settings = spillover.settings() %}
{%- do spillover.protect_storage() %}
{%- do spillover.migrate(settings) if spillover.is_building() %}

-- Selecting the children of the log, as in `source:app+`, must include this model.
-- depends_on: {{ ref('stg_spillover__definitions') }}

-- By now the stored tables are in this format, and later models read no other.
select {{ spillover.format_version() }} as format_version
