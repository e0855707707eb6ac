"""The survey of an ods file. Each cell there also holds the text that it shows."""

import re
from zipfile import ZipFile

from dfjsp.files import limits
from dfjsp.files.sheet import Broken, Dressed, Merge
from dfjsp.files.survey import Attributes, SheetSurvey, Survey, feed, new_parser, take_text

CONTENT = "content.xml"

_NUMBER_IN_WORDS = re.compile(r"(\D*)(\d[\d.,]*)(\D*)")


def _odd_cell(cell: Attributes, text: str) -> Broken | Dressed | None:
    if cell.get("calcext:value-type") == "error":
        return Broken(text)
    match = _NUMBER_IN_WORDS.fullmatch(text)
    if match and (match[1].strip(" -") or match[3].strip() or re.fullmatch(r"0\d+", match[2])):
        return Dressed(float(cell["office:value"]), text.strip(), match[3].strip())
    return None


def survey_ods(archive: ZipFile) -> Survey:
    survey = Survey()
    sheet = SheetSurvey()
    # Equal neighbours are written once, so each row and each cell stands for a range.
    rows, columns, widest = range(1), range(0), 0
    cell: Attributes = {}

    def on_text(text: str) -> None:
        if not (text.isdigit() and text[0] != "0") and (odd := _odd_cell(cell, text)):
            sheet.odd_cells.update({(row, column): odd for row in rows for column in columns})

    def on_start(tag: str, found: Attributes) -> None:
        nonlocal sheet, rows, columns, widest, cell
        if tag in ("table:table-cell", "table:covered-table-cell"):
            cell = found
            repeats = int(found.get("table:number-columns-repeated", 1))
            columns = range(columns.stop, columns.stop + repeats)
            if "office:value-type" in found:
                widest = max(widest, columns.stop)
                limits.check_extent(rows.stop - 1, widest)
            if (height := int(found.get("table:number-rows-spanned", 1))) > 1:
                sheet.merges.append(Merge(columns.start, rows.start, rows.start + height - 1))
        elif tag == "text:p":
            if cell.get("office:value-type") == "float" or "error" in cell.values():
                take_text(parser, on_text)
        elif tag == "table:table-row":
            rows = range(rows.stop, rows.stop + int(found.get("table:number-rows-repeated", 1)))
            columns = range(0)
        elif tag == "table:table":
            sheet = survey.sheets[found.get("table:name", "")] = SheetSurvey()
            rows, widest = range(1), 0

    parser = new_parser(on_start)
    with archive.open(CONTENT) as stream:
        feed(parser, stream)
    return survey
