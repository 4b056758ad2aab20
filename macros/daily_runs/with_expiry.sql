{#
    The one rule for an expired day. Logs expire from their oldest end, so a day has expired if the log has lost over
    half of its rows, or has lost its first rows along with the day before. Any other loss is a correction.

    `known` and `in_log` each name a table with a row for each log_day, its log_rows and its first_at: as they were
    recorded, and as the log has them now. `in_log` should also cover the day before. This is a query of `known`.
    It names each table once, since an engine may count the log again each time.
#}
{% macro with_expiry(known, in_log) %}
    {%- set day_number = spillover.day_number('coalesce(known.log_day, in_log.log_day)') %}
    {%- set by_day = 'over (order by ' ~ day_number ~ ')' %}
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
            not coalesce(
                lag({{ day_number }}) {{ by_day }} = {{ day_number }} - 1
                and lag(2 * in_log.log_rows - coalesce(nullif(known.log_rows, 0), 1)) {{ by_day }} >= 0,
                false
            ) as follows_gone_day
        from {{ known }} as known
        full join {{ in_log }} as in_log on known.log_day = in_log.log_day
    ) as counted
    where log_day is not null
{% endmacro %}
