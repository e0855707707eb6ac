"""The binary workbooks of Excel 97 to 2003."""

import io
from datetime import datetime, timedelta

import xlrd
from xlrd.book import Book
from xlrd.sheet import Cell as StoredCell

from dfjsp.files.formats import Dress, dress_of
from dfjsp.files.sheet import (
    DAY_ZERO,
    DAY_ZERO_OF_OLD_MACS,
    Broken,
    Cell,
    Merge,
    Sheet,
    filled_lines,
)
from dfjsp.refusal import Refusal

# A smaller number in a format for times is a length. No order book has dates from before 1910.
LONGEST_LENGTH_IN_DAYS = 3650


def _value(cell: StoredCell, dress: Dress | None, day_zero: datetime) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Broken(xlrd.error_text_from_code.get(int(cell.value), "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        length = timedelta(milliseconds=round(float(cell.value) * 86_400_000))
        return length if length.days <= LONGEST_LENGTH_IN_DAYS else day_zero + length
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return dress.put_on(float(cell.value)) if dress else float(cell.value)
    return str(cell.value)


def _sheets(book: Book) -> list[Sheet]:
    day_zero = DAY_ZERO_OF_OLD_MACS if book.datemode else DAY_ZERO
    dresses = [
        dress_of(book.format_map[style.format_key].format_str or "") for style in book.xf_list
    ]
    sheets = []
    for stored in book.sheets():
        rows = (
            (number, [_value(cell, dresses[cell.xf_index or 0], day_zero) for cell in row])
            for number, row in enumerate(stored.get_rows(), 1)
        )
        sheets.append(Sheet(stored.name, filled_lines(rows), bool(stored.visibility), day_zero))
        sheets[-1].spread(Merge(left, top + 1, end) for top, end, left, _ in stored.merged_cells)
    return sheets


def read_xls(data: bytes) -> list[Sheet]:
    try:
        return _sheets(
            xlrd.open_workbook(
                file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
        )
    except (Refusal, MemoryError):
        raise
    except Exception as error:  # xlrd lets through whatever a damaged record leads to.
        raise Refusal(
            "it is damaged, has a password, or is no workbook. Save it as xlsx, without a password."
        ) from error
