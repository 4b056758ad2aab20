{%- set rows, epoch = [], modules.datetime.date(1970, 1, 1) %}
{%- for design in spillover.scope(spillover.settings()).experiments %}
{%- for day in design.skip_days %}
{%- do rows.append([design.experiment_number, (modules.datetime.date.fromisoformat(day) - epoch).days]) %}
{%- endfor %}
{%- endfor %}
{{ spillover.literal_rows({'experiment_number': 'integer', 'day_number': 'integer'}, rows) }}
