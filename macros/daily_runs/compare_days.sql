{#
    A query that compares the ledger with the stored sums. It has a row for each day of the ledger, and for each of
    `days` that has sums. A day `agrees` if its sums have the counts that the ledger recorded, and were computed under
    today's settings. Sums outside `days` are not read.
#}
{% macro compare_days(settings, days, sums, lengths, ledger) %}
    {%- set text, of_sums, of_ledger = dbt.type_string(), {}, {} %}
    {%- for metric in settings.metrics %}
    {%- do of_sums.update({spillover.stored_name('own_reward', metric): 'bigint'}) %}
    {%- do of_ledger.update({spillover.stored_name('null_reward', metric): 'bigint'}) %}
    {%- endfor %}
    {%- do of_ledger.update({'viewer_level_days': 'bigint', 'lost_window_days': 'bigint'})
        if settings.viewer_level_days %}
    with ledger as ({{ spillover.select_stored(ledger, dict(
        of_ledger, log_day='date', log_rows='bigint', first_at='bigint', last_at='bigint',
        sum_rows='bigint', sum_sessions='bigint', sum_impressions='bigint', length_rows='bigint',
        fingerprint=text, basis=text, holdout_share=text
    )) }}
    ),

    sums as (
        select
            session_day,
            count(*) as sum_rows,
            sum(sessions) as sessions,
            sum(impressions) as impressions,
            count(openings) as rows_with_openings,
            {%- for metric in settings.metrics %}
            count({{ spillover.stored_name('own_reward', metric) }}) as rows_with_{{ metric.number }},
            {%- endfor %}
            case when min(fingerprint) = max(fingerprint) then min(fingerprint) end as fingerprint
        from ({{ spillover.select_stored(sums, dict(
            of_sums, session_day='date', sessions='bigint', impressions='bigint', openings='bigint', fingerprint=text
        )) }}
        ) as stored_sums
        where {{ spillover.in_spans('session_day', days) }}
        group by session_day
    ),

    lengths as (
        select session_day, count(*) as length_rows, sum(sessions) as sessions, min(first_at) as first_at
        from ({{ spillover.select_stored(
            lengths, {'session_day': 'date', 'sessions': 'bigint', 'first_at': 'bigint'}
        ) }}
        ) as stored_lengths
        where {{ spillover.in_spans('session_day', days) }}
        group by session_day
    ),

    all_days as (
        select log_day from ledger where log_day is not null
        union distinct select session_day as log_day from sums
        union distinct select session_day as log_day from lengths
    )

    -- If a day is missing from the ledger, its sums stand in for what the log held.
    select
        all_days.log_day,
        {{ spillover.day_number('all_days.log_day') }} as day_number,
        {{ spillover.as_bigint('sums.impressions') }} as sum_impressions,
        {{ spillover.as_bigint('coalesce(lengths.sessions, sums.sessions)') }} as sum_sessions,
        coalesce(ledger.log_rows, sums.impressions, lengths.sessions) as log_rows,
        coalesce(ledger.first_at, lengths.first_at) as first_at,
        ledger.last_at,
        ledger.log_day is not null as is_listed,
        coalesce(ledger.basis = '{{ spillover.basis(settings) }}' and case
            when sums.session_day is null then ledger.sum_rows = 0
            else sums.fingerprint = ledger.fingerprint
                and sums.sum_rows = ledger.sum_rows
                and sums.impressions = ledger.sum_impressions
                and sums.sessions = ledger.sum_sessions
                and coalesce(lengths.length_rows, 0) = ledger.length_rows
        end, false) as agrees,
        {%- for metric in settings.metrics %}
        (sums.session_day is null or (sums.rows_with_{{ metric.number }} = sums.sum_rows
            and ledger.{{ spillover.stored_name('null_reward', metric) }} is not null))
            as has_metric_{{ metric.number }},
        {%- endfor %}
        {%- if settings.viewer_level_days %}
        (sums.session_day is null or coalesce(ledger.viewer_level_days = {{ settings.viewer_level_days }}, false))
            as has_levels,
        case when ledger.viewer_level_days = {{ settings.viewer_level_days }} then ledger.lost_window_days end
            as lost_window_days,
        {%- else %}
        true as has_levels,
        {%- endif %}
        coalesce(sums.rows_with_openings = sums.sum_rows, true) as has_openings,
        (sums.session_day is null or {{ 'false' if settings.needs_holdout else 'true' }}
            or coalesce(ledger.holdout_share = {{ spillover.stored_holdout(settings) }}, false)) as has_holdout
    from all_days
    left join ledger on all_days.log_day = ledger.log_day
    left join sums on all_days.log_day = sums.session_day
    left join lengths on all_days.log_day = lengths.session_day
{% endmacro %}
