{%- set settings = spillover.settings() %}
{{ config(enabled=settings.viewer_level_days is not none, **spillover.storage_config('log_day')) }}
{%- set new_days %}(
    select
        log_day,
        {{ spillover.as_bigint('sum(log_rows)') }} as log_rows,
        min(first_at) as first_at,
        {{ spillover.as_bigint('count(viewer_id)') }} as viewers,
        {{ spillover.as_bigint(spillover.sum_where('viewer_id is not null', 'impressions')) }} as impressions,
        {{ spillover.text_literal(spillover.basis(settings)) }} as basis
    from {{ ref('int_spillover__new_viewer_days') }}
    group by log_day
) as new_days
{%- endset %}

-- What the viewers' totals should hold. It is written before the sums count as stored, so that it lists their windows
-- even if the run is killed. A day stays when its totals go.
{{ spillover.store_days(
    settings, new_days, ['log_day', 'log_rows', 'first_at', 'viewers', 'impressions', 'basis'],
    replaced=spillover.read_plan(settings).new_totals
) }}
