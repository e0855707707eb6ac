"""CSV, and text with any other separator."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from dfjsp.files import limits
from dfjsp.files.encoding import find_encoding
from dfjsp.files.sheet import Cell, Sheet, filled_lines
from dfjsp.refusal import Refusal

# How many of a row's cells are the names of columns.
CountNames = Callable[[Iterable[Cell]], int]

SEPARATORS = ",;\t|\uff0c "
LONGEST_LINE = 1_000_000
LINES_THAT_SHOW_THE_HEADER = 100

_EXCELS_HINT = re.compile(r'\ufeff?"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)
_HAS_CONTENT = re.compile(r'[^\s,;|"]')


def _lines(data: bytes, encoding: str) -> Iterator[str]:
    stream = io.TextIOWrapper(io.BytesIO(data), encoding, newline=None)
    while line := stream.readline(LONGEST_LINE):
        if len(line) == LONGEST_LINE:
            raise Refusal(f"it has a line past the limit of {LONGEST_LINE:,} characters.")
        yield line


def _refuse_too_many_rows(lines: Iterable[str]) -> None:
    """Before any of them is kept. Excel can save a million empty rows, which do not count."""
    filled = 0
    for number, line in enumerate(lines, 1):
        filled += bool(_HAS_CONTENT.search(line))
        if filled > limits.ROWS or number > 4 * limits.ROWS:
            limits.check_rows(number)


def _rows(lines: Iterable[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for row in reader:
            # A quote that is never closed swallows the rows after it, separators and all.
            if reader.line_num > number and any(
                part.count(separator) >= max(len(row) - 1, 2) and separator != " "
                for cell in row
                for part in cell.split("\n")[1:]
            ):
                raise Refusal(f'row {number} opens a quote (") that it does not close.')
            yield number, row
            number = reader.line_num + 1
    except csv.Error as error:
        raise Refusal(
            f"row {number} has a cell past the limit of {csv.field_size_limit():,} characters,"
            ' or a quote (") that it does not close.'
        ) from error


def _find_separator(head: list[str], count_names: CountNames) -> str:
    """The one that shows the most names of columns. Titles and decimal commas fool a count."""

    def most_names(separator: str) -> int:
        rows = (row for line in head for _, row in _rows([line[:20_000]], separator))
        names = max(map(count_names, rows), default=0)
        # The words of any sentence are cells to a space, so it is the last resort.
        return min(names, 2) if separator == " " else 2 * names

    return max(SEPARATORS, key=most_names)


def read_text(data: bytes, given_encoding: str | None, count_names: CountNames) -> Sheet:
    encoding, guess = find_encoding(data, given_encoding)
    _refuse_too_many_rows(_lines(data, encoding))
    head = list(islice(_lines(data, encoding), LINES_THAT_SHOW_THE_HEADER))
    if head and re.match(r"\s*(<(\?xml|!doctype|html|table)\b|%PDF)", head[0], re.IGNORECASE):
        raise Refusal("it is a web page, XML or PDF. Open it in Excel, and save it as xlsx or CSV.")
    hint = _EXCELS_HINT.fullmatch(head[0]) if head else None
    separator = hint[1] if hint and hint[1] != '"' else _find_separator(head, count_names)
    rows = islice(_rows(_lines(data, encoding), separator), 1 if hint else 0, None)
    return Sheet(None, filled_lines(rows), notes=[guess] if guess else [])
