{%- set settings = spillover.settings() %}
{%- do spillover.protect_storage() %}
{%- do spillover.migrate(settings) if spillover.is_building() %}

-- By now the stored tables are in this format, and later models read no other.
select {{ spillover.format_version() }} as format_version
