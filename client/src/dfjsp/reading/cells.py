"""Reading one cell as a value of its column."""

import zoneinfo
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import cache

from dfjsp.files.sheet import Broken, Cell
from dfjsp.reading import dates, lengths, numbers, words
from dfjsp.reading.faults import BadValue
from dfjsp.reading.tables import Column, Kind

# A length is a Decimal of seconds.
Value = str | bool | int | Decimal | datetime | tuple[int, ...] | tuple[str, ...]

# How Excel writes its errors into a CSV file, in English and German. #### is a narrow column.
_ERRORS = {
    *("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"),
    *("#NV", "#BEZUG!", "#WERT!", "#ZAHL!"),
}
_NOTHING = {"-", "–", "—", "--"}
# How databases and ERPs write an empty cell.
_NULLS = {"NULL", "\\N", "00.00.0000", "00/00/0000", "0000-00-00", "0000-00-00 00:00:00"}


@dataclass(frozen=True)
class Styles:
    """How one file writes its numbers and dates."""

    number: numbers.NumberStyle
    date: dates.DateStyle
    day_zero: datetime


@cache
def _zones() -> dict[str, str]:
    return {name.lower(): name for name in zoneinfo.available_timezones()}


def read_zone(cell: Cell) -> str:
    if zone := _zones().get(words.narrow(cell).replace(" ", "_")):
        return zone
    raise BadValue("is not the name of a time zone, such as Europe/Berlin")


def _read_word(cell: Cell, choices: dict[str, str]) -> str:
    if word := words.meanings(choices).get(words.fold(cell)):
        return word
    raise BadValue(f"is not one of {', '.join(choices)}")


def _within(number: Decimal, bounds: tuple[Decimal, Decimal] | None) -> Decimal:
    if bounds and not bounds[0] <= number <= bounds[1]:
        raise BadValue(f"is not between {bounds[0]:,f} and {bounds[1]:,f}")
    return number


def read_cell(cell: Cell, column: Column, unit: str | None, styles: Styles) -> Value | None:
    """None is an empty cell, which a dash also stands for."""
    if isinstance(cell, Broken):
        raise BadValue(cell.cause)
    if cell in _ERRORS or (isinstance(cell, str) and cell.startswith("#####")):
        raise BadValue(Broken("").cause)
    if (
        cell == ""
        or cell in _NULLS
        or (cell in _NOTHING and column.kind not in (Kind.TEXT, Kind.FLAG))
    ):
        return None
    match column.kind:
        case Kind.KEY | Kind.KEYS:
            return words.read_key(cell)
        case Kind.TEXT:
            return words.read_text(cell) or None
        case Kind.WORD:
            return _read_word(cell, column.words or {})
        case Kind.WORDS:
            return tuple(words.split_list(words.narrow(cell).strip("{}")))
        case Kind.FLAG:
            return words.read_flag(cell)
        case Kind.NUMBER:
            return _within(numbers.read_number(cell, styles.number), column.bounds)
        case Kind.WHOLE:
            return numbers.read_whole_number(cell, styles.number)
        case Kind.LENGTH:
            return lengths.read_length(cell, unit, styles.number)
        case Kind.START | Kind.END:
            return dates.read_instant(cell, styles.date, styles.day_zero, column.kind is Kind.END)
        case Kind.TIME_OF_DAY:
            return dates.read_time_of_day(cell)
        case Kind.WEEKDAYS:
            return words.read_weekdays(cell)
        case Kind.ZONE:
            return read_zone(cell)
