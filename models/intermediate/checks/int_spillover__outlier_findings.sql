{%- set settings = spillover.settings() %}
{%- set longest_credited = settings.horizon
    or (settings.discount and (1 / (1 - settings.discount)) | round(0, 'ceil') | int) or 10 ** 15 %}

with lengths as (
    select
        calendar.experiment_number,
        lengths.session_length,
        least(lengths.session_length, {{ longest_credited }}) as credited_length,
        sum(lengths.sessions) as sessions,
        min(lengths.viewer_id) as viewer_id
    from {{ ref('int_spillover__calendar').render() }} as calendar
    inner join {{ ref('int_spillover__session_lengths').render() }} as lengths on calendar.day = lengths.session_day
    where calendar.is_analysed and lengths.session_length > 0
    group by calendar.experiment_number, lengths.session_length
),

ranked as (
    select
        *,
        100 * sum(sessions) over (partition by experiment_number order by session_length)
        >= 99 * sum(sessions) over (partition by experiment_number) as is_in_tail,
        row_number() over (partition by experiment_number order by session_length desc) = 1 as is_longest
    from lengths
),

-- A session of n views adds about n^3 to the variance. The horizon is twice the 99th percentile of n, and at least 20.
bounded as (
    select
        *,
        sessions * power({{ spillover.as_double('credited_length') }}, 3) as noise,
        greatest(20, 2 * min(case when is_in_tail then credited_length end) over (partition by experiment_number))
            as horizon
    from ranked
),

long_sessions as (
    select
        experiment_number,
        horizon,
        {{ spillover.sum_where('credited_length > horizon', 'noise') }} / sum(noise) as noise_share,
        {{ spillover.divide('sum(sessions * least(session_length, horizon))', 'sum(sessions * session_length)') }}
            as kept_share,
        max(session_length) as longest,
        max(case when is_longest then viewer_id end) as viewer_id
    from bounded
    group by experiment_number, horizon
),

rewards as (
    select
        own.experiment_number,
        metrics.metric_number,
        metrics.metric,
        metrics.expression,
        {%- for column, aggregate in spillover.reward_statistics().items() %}
        {{ aggregate }}({{ spillover.pick(column, 'metrics.metric_number', settings.metrics) }}) as {{ column }},
        {%- endfor %}
        {{ spillover.count_old_days() }} as old_days
    from {{ ref('stg_spillover__experiment_metrics').render() }} as own
    inner join {{ ref('stg_spillover__metrics').render() }} as metrics on own.metric_number = metrics.metric_number
    cross join {{ ref('int_spillover__checked_days').render() }} as log_days
    left join {{ ref('int_spillover__calendar').render() }} as calendar
        on own.experiment_number = calendar.experiment_number and log_days.log_day = calendar.day
    where
        metrics.denominator_number is null and not metrics.is_per_creator
        and (log_days.log_day is null or calendar.is_analysed)
    group by own.experiment_number, metrics.metric_number, metrics.metric, metrics.expression
),

-- On a small log any value has a large share of the squares. So a value is extreme only if it is also far above the
-- mean of the others.
extremes as (
    select
        *,
        nullif(absolute_reward - largest_reward, 0) / nullif(nonzero_rewards - 1, 0) as typical_reward,
        {{ spillover.old_days_remark('old_days') }} as remark,
        row_number() over (partition by experiment_number order by metric_number) as place
    from rewards
)

{%- set cap = spillover.number_text('50 * typical_reward', digits=2) %}

select
    experiment_number,
    {{ spillover.finding(
        "'extreme_rewards'",
        'case when largest_reward > 100 * typical_reward then power(largest_reward, 2) / squared_reward'
        ~ ' when old_days = 0 or nonzero_rewards > 0 then 0 end',
        metric='metric', remark='remark',
        subject=spillover.joined_text(['metric'], ', of size ', [spillover.number_text('largest_reward', digits=4)]),
        cure_setting="'spillover_metrics.' || metric", cure_value=spillover.joined_text(
            'case when abs(', ['expression'], ') > ', [cap], ' then sign(', ['expression'], ') * ', [cap], ' else ',
            ['expression'], ' end'
        )
    ) }}
from extremes
{%- if settings.objective != 'average' %}
union all
select
    extremes.experiment_number,
    {{ spillover.finding(
        "'dominant_sessions'", 'noise_share', 'floor(100 * noise_share)', remark='extremes.remark',
        subject=spillover.joined_text('"', ['viewer_id'], '", has ', ['longest']),
        cure_setting="'spillover_horizon'", cure_value='horizon',
        cure=spillover.joined_text('Set spillover_objective: finite_horizon and spillover_horizon: ', ['horizon']),
        advice=spillover.joined_text(
            [spillover.as_bigint('floor(100 * kept_share)')], '.',
            ['mod(' ~ spillover.as_bigint('floor(1000 * kept_share)') ~ ', 10)']
        )
    ) }}
from extremes
left join long_sessions on extremes.experiment_number = long_sessions.experiment_number
where extremes.place = 1
{%- endif %}
