{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{%- set shares = spillover.numbered('share', scope.arm_count) %}
{%- set targets = spillover.numbered('target', scope.arm_count) %}
{%- set controls = [] %}
{%- for share in shares %}
{%- do controls.append('case when control_number = ' ~ loop.index ~ ' then 1 else 0 end') %}
{%- endfor %}

with compared as (
    select
        enrolment.*,
        experiments.experiment,
        experiments.control_number,
        comparisons.comparison_number,
        {{ spillover.share_columns(scope, 'creator', 'target', 'comparisons', 'comparison_number', scope.comparisons) }}
    from {{ ref('int_spillover__enrolment').render() }} as enrolment
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on enrolment.experiment_number = experiments.experiment_number
    inner join {{ ref('stg_spillover__comparisons').render() }} as comparisons
        on enrolment.experiment_number = comparisons.experiment_number
    where enrolment.status = 'enrolled'
)

select
    comparison_number,
    experiment_number,
    creator_id,
    arm_number,
    {%- for segment in spillover.numbered('segment', settings.creator_segments) %}
    {{ segment }},
    {%- endfor %}
    {%- for share in shares if settings.needs_redraws %}
    {{ shares[:loop.index] | join(' + ') }} as cumulative_share_{{ loop.index }},
    ({{ targets[loop.index0] }} - {{ controls[loop.index0] }}) / {{ share }} as weight_in_arm_{{ loop.index }},
    {%- endfor %}
    {%- if settings.needs_redraws %}
    {{ spillover.creator_hash(settings, 'a', 'experiment', 'creator_id') }} as hash_a,
    {{ spillover.creator_hash(settings, 'b', 'experiment', 'creator_id') }} as hash_b,
    {%- endif %}
    {%- if settings.needs_pairs %}
    {{ spillover.creator_hash(settings, 'p', 'experiment', 'creator_id') }} as sign_bits,
    {{ spillover.weight_moment(shares, targets, controls, '+', '+') }} - 4 as sum_variance,
    {{ spillover.weight_moment(shares, targets, controls, '-', '+') }} as covariance,
    {%- endif %}
    {{ spillover.weight_moment(shares, targets, controls, '-', '-') }} as difference_variance,
    1 / {{ spillover.pick('share', 'control_number', shares) }} - 1 as control_variance,
    ({{ spillover.pick('target', 'control_number', targets) }} - 1)
    / {{ spillover.pick('share', 'control_number', shares) }} as control_covariance,
    {{ spillover.target_weight(scope) }} as target_weight,
    {{ spillover.target_weight(scope) }} - {{ spillover.control_weight(scope) }} as weight,
    {{ spillover.control_weight(scope) }} as control_weight,
    least(
        {%- for share in shares %}
        case when {{ targets[loop.index0] }} <> {{ controls[loop.index0] }} then {{ share }} else 1 end
        {{- ',' if not loop.last }}
        {%- endfor %}
    ) as smallest_share
from compared
