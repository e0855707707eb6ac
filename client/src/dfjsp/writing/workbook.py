"""What the template and the export share: lists that look right and print well, and safe cells."""

import os
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, NamedTuple

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from dfjsp.files import limits
from dfjsp.refusal import Refusal

ROWS_OF_A_SHEET = 1_048_576
LONGEST_SHEET_NAME = 31
A4 = 9
POINTS_A_LINE = 15

TEXT, NUMBER, SHARE = "@", "General", "0%"
DAY, INSTANT, CLOCK, LENGTH = "yyyy-mm-dd", "ddd yyyy-mm-dd hh:mm", "hh:mm", "[h]:mm"
SOON = "ddd d mmm hh:mm"  # without the year, so that a list fits its page


class Heading(NamedTuple):
    title: str
    width: int
    format: str = TEXT
    wraps: bool = False


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which takes the place of `path` only once it is whole."""
    try:
        with TemporaryDirectory(prefix=".dfjsp-", dir=path.parent) as folder:
            yield Path(folder, "new")
            os.replace(Path(folder, "new"), path)
    except OSError as error:
        hint = (
            " Is it open in Excel?" if isinstance(error, PermissionError) and path.exists() else ""
        )
        raise Refusal(f"{path} cannot be written: {error.strerror}.{hint}") from error


def _write_text(sheet: Worksheet, row: int, column: int, text: str, style: object) -> None:
    """Never through write(), which makes formulas and links of what looks like one."""
    text = text[: limits.CELL_CHARACTERS]
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own XML. In two pieces it is escaped like any text.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _make_room(sheet: Worksheet, row: int, cells: list[tuple[object, int]]) -> None:
    """For texts that wrap at their widths. LibreOffice does not fit the row's height itself."""
    long = [(text, width) for text, width in cells if isinstance(text, str) and len(text) > width]
    if long:
        lines = max(len(textwrap.wrap(text[:1000], width)) for text, width in long)
        sheet.set_row(row, POINTS_A_LINE * max(min(lines, 12), 1))


class Workbook:
    def __init__(self, target: IO[bytes], row_by_row: bool = False) -> None:
        """Row by row it needs little memory, but an open file for each sheet."""
        self.book = xlsxwriter.Workbook(target, {"constant_memory": row_by_row})
        self._names = {"history"}  # Excel keeps that one for itself.
        self._formats: dict[tuple[str, bool], object] = {}
        self._title = self.book.add_format({"bold": True, "font_size": 14})
        self._heading = self.book.add_format(
            {"bold": True, "bg_color": "#DDE5F0", "bottom": 1, "text_wrap": True, "valign": "top"}
        )

    def _format(self, heading: Heading) -> object:
        key = (heading.format, heading.wraps)
        if key not in self._formats:
            self._formats[key] = self.book.add_format(
                {"num_format": key[0], "text_wrap": key[1], "valign": "top", "align": "left"}
            )
        return self._formats[key]

    def _free_name(self, wanted: str) -> str:
        plain = re.sub(r"[\[\]:*?/\\'\x00-\x1f\U00010000-\U0010ffff]", "_", wanted)
        name, number = plain[:LONGEST_SHEET_NAME], 1
        while name.casefold() in self._names:
            number += 1
            name = f"{plain[: LONGEST_SHEET_NAME - 8]} ({number})"
        self._names.add(name.casefold())
        return name

    def add_list(
        self,
        name: str,
        headings: Sequence[Heading],
        rows: Iterable[Sequence[object]],
        titles: Sequence[str] = (),
    ) -> Worksheet:
        """The titles stand above the headings, and both are printed on every page."""
        sheet = self.book.add_worksheet(self._free_name(name))
        formats = [self._format(heading) for heading in headings]
        top = last = len(titles)
        for row, title in enumerate(titles):
            _write_text(sheet, row, 0, title, None if row else self._title)
        _make_room(sheet, top, [(heading.title, heading.width) for heading in headings])
        wrapping = [(column, h.width) for column, h in enumerate(headings) if h.wraps]
        for column, heading in enumerate(headings):
            sheet.set_column(column, column, heading.width, formats[column])
            sheet.write_string(top, column, heading.title, self._heading)
        for last, values in enumerate(rows, top + 1):
            if last == ROWS_OF_A_SHEET:
                raise Refusal(f"{name} has more rows than a sheet can hold. Export it as CSV.")
            _make_room(sheet, last, [(values[column], width) for column, width in wrapping])
            for column, value in enumerate(values):
                self._write(sheet, last, column, value, formats[column])
        sheet.freeze_panes(top + 1, 0)
        sheet.repeat_rows(0, top)
        sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.7)
        sheet.fit_to_pages(1, 0)
        sheet.hide_gridlines(0)
        sheet.set_footer("&L&A&R&P / &N")
        return sheet

    @staticmethod
    def _write(sheet: Worksheet, row: int, column: int, value: object, style: object) -> None:
        if value is None or value is False:
            return
        if isinstance(value, str):
            _write_text(sheet, row, column, value, style)
        elif value is True:
            sheet.write_string(row, column, "yes", style)
        elif isinstance(value, timedelta):
            sheet.write_number(row, column, value / timedelta(days=1), style)
        elif isinstance(value, datetime) and value.year <= 1900:
            sheet.write_string(row, column, str(value), style)
        elif isinstance(value, date | time):
            sheet.write_datetime(row, column, value, style)
        elif isinstance(value, int | float | Decimal):
            sheet.write_number(row, column, float(value), style)
        else:
            raise TypeError(f"no cell holds a {type(value).__name__}")

    def close(self) -> None:
        self.book.close()
