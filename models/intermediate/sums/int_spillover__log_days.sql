-- The next run resumes from this table, so it is stored after the sums.
-- depends_on: {{ ref('int_spillover__creator_days') }}
{%- set settings = spillover.settings() %}
{%- set parts = ref('int_spillover__session_parts') %}
{%- set first_day = spillover.planned_first_day(settings, parts) %}
{%- set counts = ['null_creators'] %}
{%- for column in spillover.measure_columns(settings) %}
{%- do counts.extend(['null_' ~ column, 'non_finite_' ~ column]) %}
{%- endfor %}

with counted as (
    select
        log_day,
        session_day,
        {%- for count in counts %}
        sum({{ count }}) as {{ count }},
        {%- endfor %}
        sum(log_rows) as log_rows,
        min(first_at) as first_at
    from {{ parts }}
    group by log_day, session_day
),

-- A row counts once on its own day, and once more, with its flaws, on the day on which its session started.
entries as (
    select
        log_day,
        first_at,
        {%- for count in counts %}
        0 as {{ count }},
        {%- endfor %}
        log_rows,
        case when session_day is null then log_rows else 0 end as left_out_rows,
        0 as session_rows
    from counted
    union all
    select
        session_day as log_day,
        null as first_at,
        {{ counts | join(', ') }},
        0 as log_rows,
        0 as left_out_rows,
        log_rows as session_rows
    from counted
    where session_day is not null
),

{%- set counts = counts + ['log_rows', 'left_out_rows', 'session_rows'] %}

all_days as (
    select
        log_day,
        {%- for count in counts %}
        {{ spillover.as_bigint('coalesce(sum(' ~ count ~ '), 0)') }} as {{ count }},
        {%- endfor %}
        min(first_at) as first_at
    from entries
    {%- if first_day %}
    where log_day is null or log_day >= {{ spillover.date_literal(first_day) }}
    {%- endif %}
    group by log_day
    {%- if first_day %}
    union all
    select
        log_day,
        {{ counts | join(', ') }},
        first_at
    from {{ spillover.stored_relation('int_spillover__log_days') }}
    where log_day < {{ spillover.date_literal(first_day) }}
    {%- endif %}
)

select
    all_days.*,
    '{{ spillover.fingerprint(settings) }}' as fingerprint,
    {{ spillover.format_version() }} as format_version,
    {{ 'true' if settings.incremental or first_day else 'false' }} as is_incremental
from all_days
