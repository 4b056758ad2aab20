{%- set settings = spillover.settings() %}
{{ config(enabled=settings.needs_pairs and settings.pair_variance == 'exact', materialized='view') }}
{%- set size_query %}
    select coalesce(sum(pairs), 0) from (
        select count(*) * {{ spillover.count_where('is_exposure and creator_id is not null') }} as pairs
        from {{ ref('int_spillover__credited_impressions') }} group by session_key
    ) as by_session
{%- endset %}
{%- set size = run_query(size_query).rows[0][0] | int if spillover.is_building() else 0 %}
{%- do spillover.refuse('spillover_pair_variance', 'is exact, but the log has ' ~ size ~ ' pairs, past the limit of '
    ~ settings.max_pairs ~ '. Use linear, or raise spillover_max_pairs') if size > settings.max_pairs %}

-- The pair term's variance times N squared, from a join of every session to itself.
with pair_impressions as (select * from {{ ref('int_spillover__pair_impressions') }}),

weights as (select * from {{ ref('int_spillover__weights') }}),

pairs as (
    select
        later.comparison_number,
        later.metric_number,
        later.estimator,
        least(later.creator_id, exposure.creator_id) as first_creator,
        greatest(later.creator_id, exposure.creator_id) as second_creator,
        sum(later.reward) as reward
    from pair_impressions as later
    inner join pair_impressions as exposure
        on
            later.comparison_number = exposure.comparison_number
            and later.metric_number = exposure.metric_number
            and later.term = exposure.term
            and later.estimator = exposure.estimator
            and later.session_key = exposure.session_key
    where exposure.is_exposure and exposure.steps <= later.steps and exposure.creator_id <> later.creator_id
    group by 1, 2, 3, 4, 5
)

select
    pairs.comparison_number,
    pairs.metric_number,
    pairs.estimator,
    sum(power(pairs.reward, 2) * (
        j.difference_variance * k.sum_variance + j.sum_variance * k.difference_variance
        + 2 * j.covariance * k.covariance
    )) / 4 as pair_variance
from pairs
inner join weights as j on pairs.comparison_number = j.comparison_number and pairs.first_creator = j.creator_id
inner join weights as k on pairs.comparison_number = k.comparison_number and pairs.second_creator = k.creator_id
group by 1, 2, 3
