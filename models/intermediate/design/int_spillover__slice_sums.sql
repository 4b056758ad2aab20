{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{%- set segments = spillover.numbered('segment', settings.session_segments) %}
{%- set slice_value = spillover.null_safe('slices.segment_value') %}
{%- do spillover.expect_stamp(settings, 'int_spillover__checked_days') %}

with stored as {{ spillover.inlined() }} (
    select * from {{ ref('int_spillover__creator_days') }}
    where {{ spillover.in_spans('session_day', scope.needed_days) }}
),

-- Finding the slices of the few cells first lets the large table be joined on equal keys.
slice_cells as (
    select
        cells.*,
        slices.slice_number,
        slices.slice_kind,
        {%- if settings.has_crossover %}
        {%- set days = spillover.day_number('cells.session_day') ~ ' - ' ~ spillover.day_number('slices.start_day') %}
        case when {{ spillover.is_swapped(days, 'slices.swap_every_days') }} then -1 else 1 end as day_sign
        {%- else %}
        1 as day_sign
        {%- endif %}
    from {{ ref('int_spillover__slices').render() }} as slices
    inner join {{ ref('int_spillover__cells').render() }} as cells on slices.period_number = cells.period_number
    inner join {{ ref('int_spillover__checked_days').render() }} as days on cells.session_day = days.log_day
    where
        days.agrees
        and {{ spillover.in_slice('slices', 'cells') }}
        {%- for segment in segments %}
        and (slices.segment_number <> {{ loop.index }} or {{ slice_value }} = {{ spillover.null_safe(segment) }})
        {%- endfor %}
),

{%- if settings.has_enrolment %}

-- With default_arm only the treated creators have times. Enrolment must not depend on the arm, so there every creator
-- counts from the start.
enrolled as (
    select
        enrolled.*,
        experiments.period_number
    from {{ ref('int_spillover__enrolment_days').render() }} as enrolled
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on enrolled.experiment_number = experiments.experiment_number
    where experiments.default_arm_number is null
),
{%- endif %}

-- arm_sign is 1, but 0 on the days before a creator's enrolment and -1 while a crossover's arms are swapped.
signed as (
    select
        sums.*,
        slice_cells.slice_number,
        {%- if settings.has_enrolment %}
        case
            when slice_cells.slice_kind = 'history' then 1
            when {{ spillover.day_number('sums.session_day') }} < enrolled.enrolment_day then 0
            else slice_cells.day_sign
        end as arm_sign
        {%- else %}
        slice_cells.day_sign as arm_sign
        {%- endif %}
    from stored as sums
    inner join slice_cells on {{ spillover.same_cell(settings, 'sums', 'slice_cells') }}
    {%- if settings.has_enrolment %}
    left join enrolled on slice_cells.period_number = enrolled.period_number and sums.creator_id = enrolled.creator_id
    {%- endif %}
)

select
    slice_number,
    creator_id,
    arm_sign,
    {%- for column in ['steps', 'credited_steps'] + spillover.shared_features(settings) %}
    coalesce(sum({{ column }}), 0) as {{ column }},
    {%- endfor %}
    {%- for column in spillover.metric_sums(settings) %}
    {%- for metric in settings.metrics %}
    coalesce(sum({{ spillover.stored_name(column, metric) }}), 0) as {{ column }}_{{ metric.number }},
    {%- endfor %}
    {%- endfor %}
    -- Days that an earlier release stored have no count of openings.
    {{ spillover.as_bigint('coalesce(sum(openings), 0)') }} as openings,
    {{ spillover.as_bigint(spillover.sum_where('openings is not null', 'exposures')) }} as exposures_beside_openings,
    {{ spillover.as_bigint('sum(sessions)') }} as sessions,
    {{ spillover.as_bigint('sum(impressions)') }} as impressions,
    {{ spillover.as_bigint('sum(exposures)') }} as exposures
from signed
group by slice_number, creator_id, arm_sign
