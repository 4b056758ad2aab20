"""Between instants, as microseconds since 1970, and local days, as ordinals."""

from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
LATEST_START_OF_A_WHOLE_DAY = time(1)


def microseconds(moment: datetime) -> int:
    """A time without a zone is in UTC."""
    return (moment.replace(tzinfo=moment.tzinfo or UTC) - EPOCH) // timedelta(microseconds=1)


def local_time(instant: int, zone: ZoneInfo) -> datetime:
    return (EPOCH + timedelta(microseconds=instant)).astimezone(zone)


def day_of(instant: int, zone: ZoneInfo) -> int:
    return local_time(instant, zone).toordinal()


def first_whole_day(instant: int, zone: ZoneInfo) -> int:
    moment = local_time(instant, zone)
    return moment.toordinal() + (moment.time() > LATEST_START_OF_A_WHOLE_DAY)


def first_instant(day: int, zone: ZoneInfo) -> int:
    return microseconds(datetime.fromordinal(day).replace(tzinfo=zone))
