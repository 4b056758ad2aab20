"""Time-ordered Parquet logs with skewed creators, and their assignments."""

from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import duckdb

START_MS = 1_772_323_200_000  # 2026-03-01
SESSIONS_PER_VIEWER = 10
MEAN_SESSION_LENGTH = 20


def day_text(day: int) -> str:
    return str(date(2026, 3, 1) + timedelta(days=day))


@dataclass(frozen=True)
class Log:
    """A creator's popularity falls as rank^(1 / skew - 1)."""

    folder: Path
    rows: int
    creators: int
    days: int
    skew: int

    @property
    def path(self) -> Path:
        return self.folder / f"log_{self.rows}_{self.creators}_{self.days}_{self.skew}"

    @property
    def files(self) -> str:
        return str(self.path / "day_*.parquet")

    def day_file(self, day: int) -> Path:
        return self.path / f"day_{day:03}.parquet"

    def assignments(self, experiments: int) -> Path:
        """Every creator is in every experiment."""
        query = f"""
            select
                'experiment_' || number as experiment,
                creator_id,
                if(hash(number || '/' || creator_id) % 2 = 0, 'control', 'treatment') as arm
            from range({experiments}) as experiments (number), range({self.creators}) as creators (creator_id)
        """
        return _written(self.path / f"assignments_{experiments}.parquet", query)

    def five_arms(self) -> Path:
        """One experiment, with a tier for each creator."""
        query = f"""
            select
                'experiment_0' as experiment,
                creator_id,
                ['control', 'a', 'b', 'c', 'd'][1 + (hash(creator_id) % 5)::integer] as arm,
                creator_id % 3 as tier
            from range({self.creators}) as creators (creator_id)
        """
        return _written(self.path / "five_arms.parquet", query)

    def activity(self) -> Path:
        """In the order of the days. A creator is active on about half of them, and has no row on the others."""
        query = f"""
            select creator_id, date '{day_text(0)}' + number::integer as day, posts, posts * (noise % 90) as seconds
            from (
                select *, (hash(number || '/' || creator_id) >> 1)::bigint as noise, (noise >> 20) % 4 as posts
                from range({self.days}) as days (number), range({self.creators}) as creators (creator_id)
            )
            where (noise >> 40) % 2 = 0
            order by day
        """
        return _written(self.path / "activity.parquet", query)

    def day_query(self, day: int) -> str:
        """One row in 200 is logged twice, and sessions run over midnight."""
        sessions = self.rows // MEAN_SESSION_LENGTH
        per_day = sessions // self.days
        overnight = per_day * MEAN_SESSION_LENGTH // 1000
        midnight = START_MS + day * 86_400_000
        return f"""
            with sessions as (
                select
                    session,
                    (hash(session) % {sessions // SESSIONS_PER_VIEWER})::bigint as viewer_id,
                    {START_MS} + session * 86400000 // {per_day} as started_at,
                    1 + (hash(-session) % {2 * MEAN_SESSION_LENGTH - 1})::bigint as length
                from range({max(0, day * per_day - overnight)}, {(day + 1) * per_day}) as sessions (session)
            ),
            views as (
                select viewer_id, started_at + step * 30000 as at_ms, hash(session * 100 + step + 1) as noise
                from (select *, unnest(range(length)) as step from sessions)
            )
            select
                viewer_id,
                floor(pow(noise % 1000000007 / 1000000007, {self.skew}) * {self.creators})::bigint as creator_id,
                epoch_ms(at_ms) as viewed_at,
                (noise >> 32) % 60000 / 1000 as watch_time
            from (select *, unnest(range(if((noise >> 20) % 200 = 0, 2, 1))) from views)
            where at_ms >= {midnight} and at_ms < {midnight + 86_400_000}
            order by at_ms
        """


@dataclass(frozen=True)
class Logs:
    """Writes each log once, and finds it again in later runs."""

    folder: Path
    scale: float
    rounds: int = 2
    """How often a case may repeat its short runs."""

    def scaled(self, count: int) -> int:
        return max(round(count * self.scale), 1)

    def get(self, rows: int, creators: int, days: int, skew: int = 5) -> Log:
        log = Log(self.folder, max(self.scaled(rows), 1000 * days), max(self.scaled(creators), 100), days, skew)
        for day in range(days):
            _written(log.day_file(day), log.day_query(day))
        return log


def _written(file: Path, query: str) -> Path:
    if not file.exists():
        file.parent.mkdir(parents=True, exist_ok=True)
        unfinished = file.with_suffix(".unfinished")
        with duckdb.connect() as connection:
            connection.execute(f"copy ({query}) to '{unfinished}' (format parquet)")
        unfinished.rename(file)
    return file
