{%- set settings = spillover.settings() %}
{{ config(enabled=settings.needs_pairs and settings.pair_variance == 'linear', materialized='view') }}
{%- set trajectory = 'comparison_number, metric_number, term, estimator, probe, session_key' %}
{%- set masks = [] %}
{%- for probe in range(settings.pair_probes) %}{% do masks.append(4 ** probe) %}{% endfor %}

-- The pair term's variance times N squared, estimated in linear time. Give each creator a random sign: on average the
-- cross terms of a squared sum then cancel, and the squared pairs are left.
with pair_impressions as (select * from {{ ref('int_spillover__pair_impressions') }}),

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
        pair_impressions.*,
        signs.probe,
        first_sign * sqrt(difference_variance) as difference_probe,
        first_sign * shared_part + second_sign * sqrt(greatest(0, {{ spillover.without_rounding(
            'sum_variance - power(shared_part, 2)', 'sum_variance', '1e-12'
        ) }})) as sum_probe
    from pair_impressions
    inner join signs
        on
            pair_impressions.comparison_number = signs.comparison_number
            and pair_impressions.creator_id = signs.creator_id
),

-- Both windows include the creator's own impressions, which do not form pairs. So their own probe is taken off twice.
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
