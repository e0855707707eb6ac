"""Lengths of time, in seconds: 2.5, 90 min, 1:30, 1h30, and a spreadsheet's own times."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from dfjsp.files.sheet import Cell, Dressed
from dfjsp.reading.faults import BadValue
from dfjsp.reading.numbers import NUMBER, NumberStyle, stored_number
from dfjsp.reading.words import fold, meanings, narrow

SECONDS_IN = {
    "seconds": 1,
    "minutes": 60,
    "hours": 3600,
    "days": 86_400,
    "weeks": 7 * 86_400,
    # The unit of a bare number under such a header.
    "h:mm": 3600,
    "m:ss": 60,
}
LONGEST = 3650 * SECONDS_IN["days"]

_UNITS = meanings(
    {
        "seconds": "s, sec, secs, second, Sek, Sekunde, Sekunden, 秒, 秒钟",
        "minutes": "m, min, mins, minute, Minuten, 分, 分钟, 分鐘",
        "hours": "h, hr, hrs, hour, Std, Stunde, Stunden, 时, 小时, 小時, 个小时",
        "days": "d, day, Tag, Tage, Tagen, 天, 日",
        "weeks": "wk, wks, week, Woche, Wochen, 周",
        "h:mm": "hh:mm, h:mm:ss, hh:mm:ss",
        "m:ss": "mm:ss",
    }
)
_PART = re.compile(rf"({NUMBER})\s*([^\W\d]+)\.?\s*(?:and |und )?")
_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?\s*([^\W\d]*)\.?")
_ISO = re.compile(r"p(?:(\d+)d)?t(?:(\d+)h)?(?:(\d+)m)?(?:(\d+(?:\.\d+)?)s)?")
NOT_A_LENGTH = "is not a length of time, such as 2.5, 90 min or 1:30"


def unit_named(word: Cell) -> str | None:
    return _UNITS.get(fold(word)) if isinstance(word, str) else None


def since_day_zero(cell: date | time | timedelta) -> timedelta:
    """A spreadsheet shows 26 hours in a format for clocks as 02:00 on its first day."""
    if isinstance(cell, timedelta):
        return cell
    if isinstance(cell, time):
        return datetime.combine(date.min, cell) - datetime.min
    moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
    if moment.year not in (1899, 1900, 1904):
        raise BadValue("was made a date by the spreadsheet. Format the column as a number")
    if moment.year == 1904:
        return moment - datetime(1904, 1, 1)
    return moment - datetime(1899, 12, 31 if moment < datetime(1900, 3, 1) else 30)


def _clock_seconds(match: re.Match[str], unit: str | None) -> Decimal:
    first, second, third, word = match.groups()
    if word and unit_named(word) not in ("hours", "minutes"):
        raise BadValue(NOT_A_LENGTH)
    if third:
        return 3600 * int(first) + 60 * int(second) + Decimal(third.replace(",", "."))
    if not word and unit in ("minutes", "seconds"):
        raise BadValue(
            f"could be hours or minutes, in a column of {unit}. Write 1:30 h or 1:30 min"
        )
    in_minutes = unit_named(word) == "minutes" if word else unit == "m:ss"
    return Decimal((60 * int(first) + int(second)) * (1 if in_minutes else 60))


def _written_seconds(text: str, unit: str | None, style: NumberStyle) -> Decimal:
    if re.fullmatch(NUMBER, text):
        return style.read(text, thousands_are_rare=True) * SECONDS_IN[unit or "hours"]
    if (iso := _ISO.fullmatch(text)) and any(iso.groups()):
        parts = zip(iso.groups("0"), (86_400, 3600, 60, 1), strict=True)
        return sum((Decimal(number) * seconds for number, seconds in parts), Decimal())

    total, at, last_unit = Decimal(), 0, None
    while (part := _PART.match(text, at)) and (named := unit_named(part[2])):
        if last_unit and SECONDS_IN[named] >= SECONDS_IN[last_unit]:
            raise BadValue(NOT_A_LENGTH)
        total += style.read(part[1], thousands_are_rare=True) * SECONDS_IN[named]
        at, last_unit = part.end(), named
    rest = text[at:].lstrip(", ")
    if last_unit and not rest:
        return total
    if last_unit == "hours" and re.fullmatch(r"[0-5]\d", rest):
        return total + 60 * int(rest)
    if last_unit in (None, "days") and (clock := _CLOCK.fullmatch(rest)):
        return total + _clock_seconds(clock, None if last_unit else unit)
    raise BadValue(NOT_A_LENGTH)


def read_length(cell: Cell, unit: str | None, style: NumberStyle) -> Decimal:
    """A bare number is in the column's unit, or else in hours, as it is in dfjsp.routing."""
    if (number := stored_number(cell)) is not None:
        own_unit = unit_named(cell.suffix) if isinstance(cell, Dressed) else None
        seconds = number * SECONDS_IN[own_unit or unit or "hours"]
    elif isinstance(cell, date | time | timedelta):
        seconds = Decimal(round(since_day_zero(cell) / timedelta(milliseconds=1))) / 1000
    elif isinstance(cell, str) and len(cell) < 100:
        seconds = _written_seconds(narrow(cell), unit, style)
    else:
        raise BadValue(NOT_A_LENGTH)
    if not 0 <= seconds <= LONGEST:
        raise BadValue("is not a length of 0 to 3,650 days")
    # 1/3 h in fifteen digits is 1199.999999999999 s, and the scheduler rounds lengths up.
    return round(seconds, 6)
