{%- set settings, rows = spillover.settings(), [] %}
{{ config(enabled=settings.session_segments | length > 0) }}
{%- for design in spillover.scope(settings).experiments %}
{%- for choice in design.only_sessions %}
{%- for value in choice.kept %}
{%- do rows.append([design.experiment_number, choice.number, value]) %}
{%- endfor %}
{%- endfor %}
{%- endfor %}

with kept as ({{ spillover.literal_rows(
    {'experiment_number': 'integer', 'segment_number': 'integer', 'kept_value': 'text'}, rows
) }}
)

select
    experiment_number,
    segment_number,
    {{ spillover.fold_name('kept_value') }} as value_key,
    min(kept_value) as kept_value
from kept
group by 1, 2, 3
