{%- set rows = [] %}
{%- for design in spillover.scope(spillover.settings()).experiments %}
{%- set names, by_label = design.arms + design.outside_arms, {} %}
{#-
    Each arm is listed under every spelling that the data may have: a column of floats writes the arm 1 as 1.0. An
    outside arm has the number 0.
#}
{%- for ending in ['.0', '.00', ''] %}
{%- for name in names %}
{%- do by_label.update({name | lower ~ ending: [
    design.experiment_number, loop.index if name in design.arms else 0, name, name ~ ending, not ending
]}) if name.isdigit() or not ending %}
{%- endfor %}
{%- endfor %}
{%- do rows.extend(by_label.values() | list) %}
{%- endfor %}

with labels as ({{ spillover.literal_rows(
    {'experiment_number': 'integer', 'arm_number': 'integer', 'arm': 'text', 'spelling': 'text', 'is_own': 'boolean'},
    rows
) }}
)

select
    experiment_number,
    arm_number,
    arm,
    {{ spillover.fold_name('spelling') }} as arm_key,
    (is_own and arm_number > 0) as is_arm
from labels
