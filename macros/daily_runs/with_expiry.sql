{#
    The one rule for an expired day. Logs expire from their oldest end, so a day has expired if the log has lost over
    half of its rows, or has lost its first rows along with the day before. Any other loss is a correction.

    `known` and `in_log` each name a table with a row for each log_day, its log_rows and its first_at: as they were
    recorded, and as the log has them now. `in_log` should also cover the day before. This is a query of `known`.
#}
{% macro with_expiry(known, in_log) %}
    {%- set day_before = spillover.day_number('known.log_day') ~ ' - 1' %}
    select
        *,
        (is_gone or (begins_later and follows_gone_day)) as is_expired
    from (
        select
            known.*,
            coalesce(in_log.log_rows, 0) as rows_in_log,
            in_log.first_at as first_in_log,
            2 * coalesce(in_log.log_rows, 0) < known.log_rows as is_gone,
            coalesce(in_log.first_at > known.first_at, in_log.log_rows < known.log_rows, false) as begins_later,
            2 * coalesce(log_before.log_rows, 0) < coalesce(nullif(known_before.log_rows, 0), 1) as follows_gone_day
        from {{ known }} as known
        left join {{ in_log }} as in_log on known.log_day = in_log.log_day
        left join {{ known }} as known_before on {{ day_before }} = {{ spillover.day_number('known_before.log_day') }}
        left join {{ in_log }} as log_before on {{ day_before }} = {{ spillover.day_number('log_before.log_day') }}
    ) as counted
{% endmacro %}
