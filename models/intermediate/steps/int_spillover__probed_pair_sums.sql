{%- set settings = spillover.settings() %}
{{ config(enabled=settings.needs_pairs and settings.pair_variance == 'linear', materialized='view') }}
{%- set trajectory = 'comparison_number, metric_number, term, estimator, probe, session_key' %}
{%- set masks = [] %}
{%- for probe in range(settings.pair_probes) %}{% do masks.append(4 ** probe) %}{% endfor %}

-- The pair term's variance times N squared, in linear time: random signs leave each squared pair, on average.
with pair_steps as (select * from {{ ref('int_spillover__pair_steps') }}),

weights as (select * from {{ ref('int_spillover__weights') }}),

probes as ({{ spillover.literal_column('probe', 'integer', masks) }}
),

factored as (
    select
        weights.*,
        coalesce({{ spillover.divide('covariance', 'sqrt(difference_variance)') }}, 0) as shared_part
    from weights
),

signs as (
    select
        factored.*,
        probes.probe,
        case when mod(sign_bits, 2 * probes.probe) >= probes.probe then 1 else -1 end as first_sign,
        case when mod(sign_bits, 4 * probes.probe) >= 2 * probes.probe then 1 else -1 end as second_sign
    from factored
    cross join probes
),

probed as (
    select
        pair_steps.*,
        signs.probe,
        first_sign * sqrt(difference_variance) as difference_probe,
        first_sign * shared_part + second_sign * sqrt(greatest(0, {{ spillover.without_rounding(
            'sum_variance - power(shared_part, 2)', 'sum_variance', '1e-12'
        ) }})) as sum_probe
    from pair_steps
    inner join signs
        on pair_steps.comparison_number = signs.comparison_number and pair_steps.creator_id = signs.creator_id
),

-- Both windows take in the creator's own impressions, which are no pairs: hence twice their own probe comes off.
partners as (
    select
        {%- for kind in ['difference', 'sum'] %}
        reward * (
            {{ spillover.sum_where('is_exposure', kind ~ '_probe') }}
                over (partition by {{ trajectory }} order by steps)
            - 2 * {{ kind }}_probe
        )
        + case
            when is_exposure then {{ spillover.reward_to_go('reward * ' ~ kind ~ '_probe', trajectory, 'steps') }}
            else 0
        end as {{ kind }}_part,
        {%- endfor %}
        comparison_number,
        metric_number,
        estimator,
        probe,
        creator_id
    from probed
),

by_creator as (
    select
        comparison_number,
        metric_number,
        estimator,
        probe,
        creator_id,
        sum(difference_part) as difference_part,
        sum(sum_part) as sum_part
    from partners
    group by 1, 2, 3, 4, 5
)

select
    by_creator.comparison_number,
    by_creator.metric_number,
    by_creator.estimator,
    sum(
        difference_variance * power(sum_part, 2) + sum_variance * power(difference_part, 2)
        + 2 * covariance * difference_part * sum_part
    ) / {{ 8 * settings.pair_probes }} as pair_variance
from by_creator
inner join weights
    on by_creator.comparison_number = weights.comparison_number and by_creator.creator_id = weights.creator_id
group by 1, 2, 3
