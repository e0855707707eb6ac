"""The survey of an xlsx file."""

import posixpath
from collections.abc import Callable
from functools import cache
from zipfile import ZipFile

from dfjsp.files import limits
from dfjsp.files.formats import Dress, dress_of
from dfjsp.files.sheet import DAY_ZERO_OF_OLD_MACS, Broken, Merge
from dfjsp.files.survey import Attributes, Place, SheetSurvey, Survey, feed, new_parser, take_text

WORKBOOK = "xl/workbook.xml"
_DIGITS = "0123456789"


def _visit(archive: ZipFile, part: str, on_start: Callable[[str, Attributes], None]) -> None:
    if part in archive.NameToInfo:
        with archive.open(part) as stream:
            feed(new_parser(lambda tag, found: on_start(tag.rpartition(":")[2], found)), stream)


@cache
def _column(letters: str) -> int:
    number = 0
    for letter in letters.upper().replace("$", "")[:4]:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _place(reference: str) -> Place:
    letters = reference.rstrip(_DIGITS)
    return int(reference[len(letters) :]), _column(letters)


def _dresses_by_style(archive: ZipFile) -> dict[str, Dress]:
    codes: dict[str, str] = {}
    styles: list[str] = []
    section = ""

    def on_start(tag: str, found: Attributes) -> None:
        nonlocal section
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[found["numFmtId"]] = found.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(found.get("numFmtId", "0"))

    _visit(archive, "xl/styles.xml", on_start)
    dresses = {number: dress_of(code) for number, code in codes.items()}
    return {str(style): dress for style, code in enumerate(styles) if (dress := dresses.get(code))}


def _survey_sheet(archive: ZipFile, part: str, dresses: dict[str, Dress]) -> SheetSurvey:
    sheet = SheetSurvey()
    row, column, last_row, last_column = 0, -1, 0, -1
    cell: Attributes = {}

    def on_error_text(text: str) -> None:
        sheet.odd_cells[row, column] = Broken(text)

    # This runs for every element of the sheet, so the commonest come first.
    def on_start(tag: str, found: Attributes) -> None:
        nonlocal row, column, last_row, last_column, cell
        if tag == "c":
            cell = found
            column = _column(found["r"].rstrip(_DIGITS)) if "r" in found else column + 1
        elif tag == "v" or tag == "is":
            if row > last_row or column > last_column:
                last_row, last_column = max(row, last_row), max(column, last_column)
                limits.check_extent(last_row, last_column + 1)
            if cell.get("t") == "e":
                take_text(parser, on_error_text)
            elif dresses and cell.get("s") in dresses:
                sheet.dresses[row, column] = dresses[cell["s"]]
        elif tag == "row":
            row, column = int(found.get("r", row + 1)), -1
        elif tag == "f" and cell.get("t", "n") == "n":
            sheet.formulas.append((row, column))
        elif tag == "mergeCell" and ":" in found["ref"]:
            first, last = map(_place, found["ref"].split(":"))
            sheet.merges.append(Merge(first[1], first[0], last[0]))
        elif ":" in tag:
            on_start(tag.rpartition(":")[2], found)

    parser = new_parser(on_start)
    with archive.open(part) as stream:
        feed(parser, stream)
    return sheet


def survey_xlsx(archive: ZipFile) -> Survey:
    survey = Survey()
    parts: dict[str, str] = {}
    dresses = _dresses_by_style(archive)

    def on_relationship(tag: str, found: Attributes) -> None:
        if tag == "Relationship":
            parts[found["Id"]] = posixpath.normpath(posixpath.join("/xl", found["Target"]))[1:]

    def on_workbook(tag: str, found: Attributes) -> None:
        if tag == "workbookPr" and found.get("date1904") in ("1", "true"):
            survey.day_zero = DAY_ZERO_OF_OLD_MACS
        elif tag == "calcPr":
            survey.wants_recalculation = found.get("fullCalcOnLoad") in ("1", "true")
        elif tag == "sheet":
            link = next((value for name, value in found.items() if name.endswith(":id")), "")
            if part := parts.pop(link, None):
                survey.sheets[found["name"]] = _survey_sheet(archive, part, dresses)

    _visit(archive, "xl/_rels/workbook.xml.rels", on_relationship)
    _visit(archive, WORKBOOK, on_workbook)
    return survey
