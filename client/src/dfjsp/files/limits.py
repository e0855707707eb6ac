"""How much one load may hold. docs/spreadsheets.md states the same figures."""

from dfjsp.refusal import Refusal

MEGABYTE = 1_000_000

FILE_BYTES = 100 * MEGABYTE
# The largest order book takes this much as the XML of an xlsx file.
UNPACKED_BYTES = 400 * MEGABYTE
ROWS = 500_000
# Up to a sheet's last filled row and column. The readers keep the empty cells in between, too.
CELLS = 12_000_000
# Excel's own limits.
COLUMNS = 16_384
CELL_CHARACTERS = 32_767


def check_size(size: int) -> None:
    if size > FILE_BYTES:
        raise Refusal(f"it is larger than the limit of {FILE_BYTES // MEGABYTE} MB. Split it.")


def check_rows(rows: int) -> None:
    if rows > ROWS:
        raise Refusal(f"it has more than the limit of {ROWS:,} rows. Load them in parts.")


def check_extent(rows: int, columns: int) -> None:
    if rows * columns > CELLS or columns > COLUMNS:
        raise Refusal(
            f"it reaches to row {rows:,} and column {columns:,}, which is past the limit of"
            f" {CELLS:,} cells or {COLUMNS:,} columns. Delete stray cells and unused columns."
        )
