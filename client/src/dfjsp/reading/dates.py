"""Dates and times of day. An instant has no zone unless its text gives one."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone

from dfjsp.files.sheet import Cell
from dfjsp.reading.faults import Ambiguous, BadValue
from dfjsp.reading.lengths import since_day_zero
from dfjsp.reading.numbers import stored_number
from dfjsp.reading.words import fold, is_weekday, meanings, narrow

DAY = timedelta(days=1)

# A bare number is taken for a spreadsheet's count of days only between these: 1982 to 2119.
LIKELY_SERIALS = (30_000, 80_000)
# "27/03/05" is in 2027 in China. Read as 2005 it would be accepted, were it not for this.
YEARS_THAT_TWO_DIGITS_REACH = 10
# Databases write 1900-01-01 or 1753-01-01 for no date. As a due date it would rule the plan.
FIRST_YEAR = 1910

_MONTHS = meanings(
    {
        "1": "January, Jan, Januar, Jänner",
        "2": "February, Feb, Februar",
        "3": "March, Mar, März, Mär, Mrz",
        "4": "April, Apr",
        "5": "May, Mai",
        "6": "June, Jun, Juni",
        "7": "July, Jul, Juli",
        "8": "August, Aug",
        "9": "September, Sept, Sep",
        "10": "October, Oct, Oktober, Okt",
        "11": "November, Nov",
        "12": "December, Dec, Dezember, Dez",
    }
)
_YEAR = r"(?P<year>\d{4}|\d\d)(?![\d:])"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_MONTH_NAME = r"(?P<month>[a-zä]{3,9})\.?"
_YEAR_LAST = re.compile(rf"(?P<one>\d\d?)(?P<mark>[-./]) ?(?P<other>\d\d?)(?P=mark) ?{_YEAR}")
_PLAIN_ORDERS = [
    re.compile(r"(?P<year>\d{4}) ?[-./年] ?(?P<month>\d\d?) ?[-./月] ?(?P<day>\d\d?)(?!\d)[日号]?"),
    re.compile(r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)(?!\d)"),
    re.compile(rf"{_DAY}\.?[-/ ]?{_MONTH_NAME},?[-/ ]?{_YEAR}"),
    re.compile(rf"{_MONTH_NAME} {_DAY},? {_YEAR}"),
]
_TIME = re.compile(
    r"(?P<before>上午|下午)? ?(?P<hour>\d\d?)"
    r"(?:[:.h时点](?P<minute>[0-5]\d)?分?(?::(?P<second>[0-5]\d)(?:[.,]\d+)?)?)?"
    r" ?(?P<after>[ap]\.?m\.?|uhr|h)?"
    r" ?(?P<zone>(?:utc|gmt)?(?P<sign>[-+])(?P<east>[01]?\d):?(?P<past>[0-5]\d)?|z|utc|gmt)?"
)
NOT_A_DATE = "is not a date, such as 2027-03-05 or 2027-03-05 17:00"
NOT_A_TIME = "is not a time of day, such as 06:00"


def _without_weekday(text: str) -> str:
    text = " ".join(narrow(text).split())
    first, _, rest = text.partition(" ")
    if rest and is_weekday(first):
        return rest
    rest, _, last = text.rpartition(" ")
    return rest.rstrip(",") if rest and len(last) > 1 and is_weekday(last) else text


@dataclass(frozen=True)
class DateStyle:
    day_first: bool | None = None
    evidence: str = ""  # the option or the value that decides, or the two values that disagree

    @classmethod
    def of(cls, texts: Iterable[str]) -> "DateStyle":
        shown_by: dict[bool, str] = {}
        for text in texts:
            if match := _YEAR_LAST.match(_without_weekday(text[:60])):
                low, high = sorted((int(match["one"]), int(match["other"])))
                if 1 <= low <= 12 < high <= 31:
                    day_first = int(match["one"]) == high
                    shown_by[day_first] = min(match[0], shown_by.get(day_first, match[0]))
        if len(shown_by) == 1:
            return cls(*shown_by.popitem())
        return cls(None, " and ".join(sorted(shown_by.values())))

    def day_and_month(self, one: int, other: int) -> tuple[int, int]:
        if one == other or min(one, other) > 12:
            return one, other
        if self.day_first is None:
            disagreeing = f", and the file has both {self.evidence}" if self.evidence else ""
            raise Ambiguous(
                f"could have the day or the month first{disagreeing}."
                " Give --day-first or --month-first"
            )
        day, month = (one, other) if self.day_first else (other, one)
        if month > 12:
            raise BadValue(f"has no month {month}, under {self.evidence}")
        return day, month


def _full_year(digits: str) -> int:
    if (
        len(digits) == 2
        and abs(2000 + int(digits) - date.today().year) > YEARS_THAT_TWO_DIGITS_REACH
    ):
        raise BadValue(f"would be in 20{digits}. Write the year in four digits")
    if len(digits) == 4 and int(digits) < FIRST_YEAR:
        raise BadValue("is too long ago. If it stands for no date, leave the cell empty")
    return int(digits) + (2000 if len(digits) == 2 else 0)


def _split_date(text: str, style: DateStyle) -> tuple[datetime, str]:
    """The day that the text begins with, and the rest."""
    if match := _YEAR_LAST.match(text):
        day, month = style.day_and_month(int(match["one"]), int(match["other"]))
    elif match := next(filter(None, (order.match(text) for order in _PLAIN_ORDERS)), None):
        day, month = int(match["day"]), int(_MONTHS.get(fold(match["month"].lstrip("0")), 0))
    else:
        raise BadValue(NOT_A_DATE)
    try:
        return datetime(_full_year(match["year"]), month, day), text[match.end() :]
    except ValueError:
        raise BadValue("is not a day of the calendar") from None


def _split_time(text: str, complaint: str) -> tuple[timedelta, timezone | None]:
    match = _TIME.fullmatch(text)
    if not match:
        raise BadValue(complaint)
    hour, half = int(match["hour"]), match["before"] or match["after"] or ""
    if half[:1] in ("a", "p", "上", "下"):
        if not 1 <= hour <= 12:
            raise BadValue(complaint)
        hour = hour % 12 + (12 if half[0] in "p下" else 0)
    since_midnight = timedelta(0, 3600 * hour + 60 * int(match["minute"] or 0))
    since_midnight += timedelta(seconds=int(match["second"] or 0))
    if since_midnight > DAY:
        raise BadValue(complaint)
    east = timedelta(hours=int(match["east"] or 0), minutes=int(match["past"] or 0))
    zone = timezone(-east if match["sign"] == "-" else east)
    return since_midnight, zone if match["zone"] else None


def _to_the_second(length: timedelta) -> timedelta:
    """A spreadsheet keeps times as fractions of a day, so 17:00 can be 16:59:59.999."""
    return timedelta(seconds=round(length.total_seconds()))


def _day_and_time(
    cell: Cell, style: DateStyle, day_zero: datetime
) -> tuple[datetime, timedelta | None]:
    """A spreadsheet cannot tell midnight from no time at all. Only a text can."""
    if isinstance(cell, date):
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        if moment.year <= day_zero.year + 5:
            raise BadValue(NOT_A_DATE)
        day = datetime(moment.year, moment.month, moment.day)
        return day, _to_the_second(moment - day) or None
    if (number := stored_number(cell)) is not None:
        cell = str(number)
    if not isinstance(cell, str) or len(cell) > 100:
        raise BadValue(NOT_A_DATE)
    text = _without_weekday(cell)
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        serial = float(text.replace(",", "."))
        if not LIKELY_SERIALS[0] < serial < LIKELY_SERIALS[1]:
            raise BadValue(NOT_A_DATE)
        return day_zero + int(serial) * DAY, _to_the_second(serial % 1 * DAY) or None
    day, rest = _split_date(text, style)
    if rest in ("", "."):
        return day, None
    since_midnight, zone = _split_time(re.sub(r"^(t|,? ?(at |um )?)", "", rest), NOT_A_DATE)
    return day.replace(tzinfo=zone), since_midnight


def read_instant(cell: Cell, style: DateStyle, day_zero: datetime, is_an_end: bool) -> datetime:
    """A day without a time means its start, or for an end the midnight that ends it."""
    day, since_midnight = _day_and_time(cell, style, day_zero)
    try:
        return day + (DAY * is_an_end if since_midnight is None else since_midnight)
    except OverflowError:
        # An ERP's 9999-12-31 stands for "never", and has no day after it.
        return day.replace(hour=23, minute=59, second=59)


def read_time_of_day(cell: Cell) -> str:
    """From 00:00:00 to 24:00:00. A number below 1 is a spreadsheet's fraction of a day."""
    number = stored_number(cell)
    if isinstance(cell, date | time | timedelta):
        since_midnight = since_day_zero(cell)
    elif number is not None and 0 < number < 1:
        since_midnight = float(number) * DAY
    elif number is not None and number % 1:
        raise BadValue(NOT_A_TIME)
    elif re.fullmatch(r"pt\w+", text := narrow(cell)) and (iso := re.findall(r"\d+", text)):
        since_midnight, _ = _split_time(":".join(iso), NOT_A_TIME)
    else:
        since_midnight, zone = _split_time(text, NOT_A_TIME)
        if zone:
            raise BadValue(NOT_A_TIME)
    seconds = int(_to_the_second(since_midnight).total_seconds())
    if not 0 <= seconds <= DAY.total_seconds():
        raise BadValue(NOT_A_TIME)
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
