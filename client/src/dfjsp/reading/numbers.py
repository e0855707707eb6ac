"""Numbers, with either decimal mark and any grouping of thousands."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from dfjsp.files.sheet import Cell, Dressed, number_text
from dfjsp.reading.faults import Ambiguous, BadValue
from dfjsp.reading.words import narrow

# Something that may be a number, within a longer text.
NUMBER = r"[-+]?[.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*(?:e[-+]?\d{1,3})?"

_WRITTEN_WITH = {
    mark: re.compile(
        rf"[-+]?(?=.*\d)(?:[1-9]\d{{0,2}}(?:[{other} '’]\d{{3}})+|\d*)"
        rf"(?:[{mark}]\d*)?(?:e[-+]?\d{{1,3}})?"
    )
    for mark, other in (".,", ",.")
}
_PIECES = re.compile(rf"({NUMBER})\s*(?:pcs?|pieces?|ea|x|stk|stck|stück|st|件|个|套|只)?\.?")
_STEP = re.compile(r"(?:op|ag|step|工序)?[ .-]*([-+]?\d{1,10})(?:[.,]0{1,2})?\.?")
LONGEST_NUMBER = 40


def _readings(text: str) -> dict[str, Decimal]:
    """The value under each decimal mark that fits."""
    return {
        mark: Decimal(re.sub(rf"[^-+e\d{mark}]", "", text).replace(",", "."))
        for mark, pattern in _WRITTEN_WITH.items()
        if len(text) <= LONGEST_NUMBER and pattern.fullmatch(text)
    }


@dataclass(frozen=True)
class NumberStyle:
    mark: str | None = None
    is_given: bool = False
    shows_grouping: bool = False

    @classmethod
    def of(cls, texts: Iterable[str]) -> "NumberStyle":
        """By the numbers that can be read in one way only, if they agree."""
        marks, shows_grouping = set(), False
        for text in texts:
            for number in re.findall(NUMBER, narrow(text)) if ":" not in text else []:
                # "10." is a numbered item as often as it is a number.
                if number[-1].isdigit() and len(readings := _readings(number)) == 1:
                    (mark,) = readings
                    marks.add(mark)
                    shows_grouping |= {".": ",", ",": "."}[mark] in number
        return cls(marks.pop(), False, shows_grouping) if len(marks) == 1 else cls()

    def read(self, text: str, thousands_are_rare: bool = False) -> Decimal:
        readings = _readings(text)
        if not readings:
            raise BadValue("is not a number")
        if self.is_given and self.mark not in readings:
            raise BadValue(f"is not a number with the decimal mark {self.mark!r}")
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        # One "1,500" among lengths such as 2.5 is as likely a slip as a length of months.
        is_slip = thousands_are_rare and not (self.is_given or self.shows_grouping)
        if self.mark is None or (is_slip and self.mark not in text):
            small, large = sorted(readings.values())
            raise Ambiguous(
                f"could be {small.normalize():f} or {large}."
                " Give --decimal-point or --decimal-comma"
            )
        return readings[self.mark]


def stored_number(cell: Cell) -> Decimal | None:
    """The value of a workbook's numeric cell, which needs no reading."""
    number = cell.number if isinstance(cell, Dressed) else cell
    if isinstance(number, int | float) and not isinstance(number, bool) and math.isfinite(number):
        return Decimal(number_text(number))
    return None


def read_number(cell: Cell, style: NumberStyle) -> Decimal:
    if (number := stored_number(cell)) is not None:
        return number
    if isinstance(cell, str) and (match := _PIECES.fullmatch(narrow(cell))):
        return style.read(match[1])
    raise BadValue("is not a number")


def read_whole_number(cell: Cell, style: NumberStyle) -> int:
    if isinstance(cell, str) and (match := _STEP.fullmatch(narrow(cell))):
        number = Decimal(match[1])
    else:
        number = read_number(cell, style)
    if abs(number) >= 2**31 or number != number.to_integral_value():
        raise BadValue("is not a whole number of at most nine digits")
    return int(number)
