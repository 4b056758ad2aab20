"""Where an experiment stands in its planned days. A file, unlike a warehouse, can be older than the day of the run."""

from datetime import date, timedelta
from itertools import accumulate

from spillover.database import one_row, quote_text
from spillover.files.reading import Reading
from spillover.settings.config import Vars, mapping

DAY = timedelta(days=1)
EVENING_HOUR = 18


def day_of(value: object) -> date | None:
    """None too for what is no date, which the package refuses in its own words."""
    try:
        return date.fromisoformat(str(value).strip())
    except ValueError:
        return None


def local_time(reading: Reading, column: str) -> str:
    return f"timezone({quote_text(reading.options.day_timezone)}, {column}::timestamptz)"


def local_day(reading: Reading, column: str) -> str:
    return f"{local_time(reading, column)}::date"


def is_sequential(design: Vars) -> bool:
    return str(design.get("sequential")).strip().lower() == "true"


def share_of_alpha(design: Vars, today: date | None) -> float:
    """The look's level over alpha, as in int_spillover__inference."""
    start, end = day_of(design.get("start")), day_of(design.get("end"))
    if not (is_sequential(design) and start and end and today and start < end):
        return 1
    return 1 / (5 * (end - start).days) if today <= end else 0.8


def date_of_run(reading: Reading, settings: Vars, log: str) -> Vars:
    """Else an export from day 3, analyzed after the planned end, would be judged as the finished experiment."""
    ends = [
        end
        for design in mapping(settings, "spillover_experiments").values()
        if (is_sequential(design) or settings.get("spillover_goals")) and (end := day_of(design.get("end")))
    ]
    if not ends or settings.get("spillover_today") is not None:
        return {}
    (today,) = one_row(reading.connection, f"select {local_day(reading, 'now()')}")
    last = _last_whole_day(reading, log)
    if last < min(max(ends), today - DAY):
        reading.note(
            f"The log's last whole day is {last}, before the planned end, so the experiment counts as still running. "
            f"If the log is complete, pass --today {today}."
        )
        today = last + DAY
    return {"spillover_today": today.isoformat()}


def _last_whole_day(reading: Reading, log: str) -> date:
    time = local_time(reading, "viewed_at")
    days = reading.connection.execute(
        f"select {time}::date, count(*), hour(max({time})) from {log} where viewed_at is not null group by 1 order by 1"
    ).fetchall()
    # Half of all rows are on days at least this busy, however many stray days there are.
    counts = sorted(rows for _, rows, _ in days)
    total = sum(counts)
    usual = next(rows for rows, so_far in zip(counts, accumulate(counts), strict=True) if 2 * so_far >= total)
    # Sessions that run past the export leave a trickle, and an export at noon leaves a day that ends early.
    whole: list[date] = [day for day, rows, hour in days if rows >= usual / (10 if hour >= EVENING_HOUR else 2)]
    return whole[-1]
