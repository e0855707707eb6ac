"""A sheet of cells, as a person sees it in a spreadsheet."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from dfjsp.files import limits

# Excel counts days from here, because it believes in 29 February 1900.
DAY_ZERO = datetime(1899, 12, 30)
DAY_ZERO_OF_OLD_MACS = datetime(1904, 1, 1)


@dataclass(frozen=True)
class Dressed:
    """A number whose format adds to its meaning: 42 shown as 0042, or 90 as "90 min"."""

    number: float
    shown: str
    suffix: str


@dataclass(frozen=True)
class Broken:
    """A cell without a value, such as #N/A."""

    shown: str
    cause: str = "is a spreadsheet's error"


# An empty cell is "".
Cell = str | float | bool | datetime | date | time | timedelta | Dressed | Broken


class Line(NamedTuple):
    number: int  # from 1, as the spreadsheet or an editor shows it
    cells: list[Cell]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


class Merge(NamedTuple):
    column: int
    first_row: int
    last_row: int


@dataclass
class Sheet:
    name: str | None  # None for a text file
    lines: list[Line]  # without the blank ones
    is_hidden: bool = False
    day_zero: datetime = DAY_ZERO
    notes: list[str] = field(default_factory=list)

    def index_of(self, row: int) -> int:
        return bisect_left(self.lines, row, key=lambda line: line.number)

    def spread(self, merges: Iterable[Merge]) -> None:
        """Gives the value of a merged cell to each row that it covers."""
        covered = 0
        for column, first_row, last_row in merges:
            first, end = self.index_of(first_row), self.index_of(last_row + 1)
            covered += end - first
            limits.check_extent(covered, 1)
            if first < end and self.lines[first].number == first_row:
                value = self.lines[first].at(column)
                for line in self.lines[first + 1 : end] if value != "" else []:
                    line.cells.extend([""] * (column + 1 - len(line.cells)))
                    line.cells[column] = value


# Text that is copied from a web page or a fixed-width export has more than spaces around it.
BLANKS = " \t\r\n\v\f\0\x1a\xa0\u2007\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"


def filled_lines(rows: Iterable[tuple[int, Iterable[Cell]]]) -> list[Line]:
    """Trims every text, and keeps one copy of each: an order book repeats nearly all of them."""
    lines: list[Line] = []
    trimmed: dict[Cell, str] = {}
    held = 0
    for number, row in rows:
        cells = [
            trimmed.get(cell) or trimmed.setdefault(cell, cell.strip(BLANKS))
            if type(cell) is str
            else cell
            for cell in row
        ]
        if cells.count("") < len(cells):
            lines.append(Line(number, cells))
            held += len(cells)
            if held > limits.CELLS or len(lines) > limits.ROWS:
                limits.check_rows(len(lines))
                limits.check_extent(number, -(-held // len(lines)))
    return lines


def number_text(number: float) -> str:
    """Fifteen digits, as a spreadsheet shows. The rest is the noise of its arithmetic."""
    return f"{number:.15g}"


def shown(cell: Cell) -> str:
    if isinstance(cell, Dressed | Broken):
        return cell.shown
    if isinstance(cell, bool):
        return str(cell).upper()
    return number_text(cell) if isinstance(cell, float) else str(cell)


def column_letters(column: int) -> str:
    before, letter = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + letter)
