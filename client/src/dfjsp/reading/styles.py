"""Which decimal mark a file has, and whether its days come before its months."""

from collections.abc import Iterable
from datetime import date

from dfjsp.files.sheet import Cell
from dfjsp.reading.block import Block
from dfjsp.reading.cells import Styles
from dfjsp.reading.dates import DateStyle
from dfjsp.reading.numbers import NumberStyle
from dfjsp.reading.tables import Kind


def _cells(blocks: list[Block], *kinds: Kind | None) -> set[Cell]:
    """Of the columns of those kinds. None stands for the columns that are ignored."""
    cells: set[Cell] = set()
    for block in blocks:
        kind_at = {taken.index: taken.column.kind for taken in block.header.taken.values()}
        for index in range(len(block.header.line.cells)):
            if kind_at.get(index) in kinds:
                cells.update(block.header.values(index))
    return cells


def _texts(cells: Iterable[Cell]) -> list[str]:
    return [cell for cell in cells if isinstance(cell, str) and cell[:1] and len(cell) < 100]


def _date_style(blocks: list[Block]) -> DateStyle:
    cells = _cells(blocks, Kind.START, Kind.END)
    style = DateStyle.of(_texts(cells))
    if not style.evidence and _texts(cells):
        style = DateStyle.of(_texts(_cells(blocks, None)))
    if style.day_first is None:
        return style
    order = "day before the month" if style.day_first else "month before the day"
    blocks[0].notes.append(f"Dates have the {order}, as {style.evidence} shows.")

    # A spreadsheet that expects the other order swaps what it can, and leaves the rest as text.
    days = [cell for cell in cells if isinstance(cell, date)]
    if any(day.day != day.month for day in days) and all(day.day <= 12 for day in days):
        blocks[0].notes.append(
            "Some dates are text, and all the others fall on the 1st to the 12th. Check that the"
            " spreadsheet has not swapped their day and month."
        )
    return style


def find_styles(blocks: list[Block], day_first: bool | None, decimal_mark: str | None) -> Styles:
    """From all the sheets of one file, where no option says it."""
    number = (
        NumberStyle(decimal_mark, is_given=True)
        if decimal_mark
        else NumberStyle.of(_texts(_cells(blocks, Kind.NUMBER, Kind.LENGTH)))
    )
    dates = (
        _date_style(blocks)
        if day_first is None
        else DateStyle(day_first, "--day-first" if day_first else "--month-first")
    )
    return Styles(number, dates, blocks[0].sheet.day_zero)
