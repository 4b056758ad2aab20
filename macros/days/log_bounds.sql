{#
    A condition on int_spillover__timed_rows: the rows that the sessions of `days` can be made of, and those without a
    time. It compares the bare columns with literals, which is what lets an engine skip files and partitions.
#}
{% macro reads_days(settings, days, with_padding=true) -%}
    {%- set windows = spillover.read_windows(settings, days, with_padding) -%}
    (
        {{ spillover.in_windows('viewed_at', windows) }}
        or {{ 'viewed_at_us' if settings.columns.log_date else 'viewed_at' }} is null
    )
    {%- if settings.columns.log_date %}
    {%- set dates, open = [], spillover.all_days() %}
    {%- for since, until in windows %}
        {%- do dates.append([
            open[0] if since is none else spillover.add_days(spillover.utc_text(since)[:10], -1),
            open[1] if until is none else spillover.add_days(spillover.utc_text(until - 1)[:10], 1),
        ]) %}
    {%- endfor %}
    and ({{ spillover.in_spans('log_date', dates) ~ ' or ' if dates }}log_date is null)
    {%- endif %}
{%- endmacro %}


{# Whether the timestamp `column` lies in one of the `windows` of read_windows(). #}
{% macro in_windows(column, windows) -%}
    ({% for window in windows %}{{ ' or ' if not loop.first }}({{ column }} is not null
        {%- for sign, seconds in zip(['>=', '<'], window) if seconds is not none -%}
            {{ ' and ' ~ spillover.compare_to_utc(column, sign, spillover.utc_text(seconds)) }}
        {%- endfor %})
    {%- else %}false{% endfor %})
{%- endmacro %}


{#
    The times to read for `days`, as [since, until] in seconds since 1970, with none for an open end. Each span is
    padded. The time before it shows which sessions were already under way, and the time after it lets the last sessions
    finish.
#}
{% macro read_windows(settings, days, with_padding=true) %}
    {% set before, after = [settings.seconds_before, settings.seconds_after] if with_padding else [0, 3600] %}
    {% set windows, open = [], spillover.all_days() %}
    {% for first, last in days %}
        {% set since = none if first == open[0] else spillover.midnight(settings, first) - before %}
        {% set until = none if last == open[1] else spillover.midnight(settings, spillover.add_days(last, 1)) + after %}
        {% set joins_previous = windows and since <= windows[-1][1] %}
        {% do windows.append([windows.pop()[0] if joins_previous else since, until]) %}
    {% endfor %}
    {{ return(windows) }}
{% endmacro %}


{# When a day begins, in seconds since 1970. Near a change of clocks it may be an hour early, never late. #}
{% macro midnight(settings, day) %}
    {% set zone, offsets = modules.pytz.timezone(settings.timezone), [] %}
    {% for noon in [spillover.add_days(day, -1), day] %}
        {% set local = modules.datetime.datetime(noon[:4] | int, noon[5:7] | int, noon[8:] | int, 12) %}
        {% do offsets.append(zone.localize(local).utcoffset().total_seconds() | int) %}
    {% endfor %}
    {{ return(spillover.days_between('1970-01-01', day) * 86400 - offsets | max) }}
{% endmacro %}


{% macro utc_text(seconds) %}
    {% set time = modules.datetime.datetime(1970, 1, 1) + modules.datetime.timedelta(seconds=seconds) %}
    {{ return(time.strftime('%Y-%m-%d %H:%M:%S')) }}
{% endmacro %}
