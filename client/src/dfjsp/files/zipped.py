"""xlsx and ods, which are XML in a zip archive."""

import pickle
import subprocess
import sys
import zlib
from pathlib import Path
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from dfjsp.files import limits, survey_ods, survey_xlsx
from dfjsp.files.sheet import Broken, Cell, Sheet, filled_lines
from dfjsp.files.survey import SheetSurvey, Survey
from dfjsp.refusal import Refusal

# An export's durations are for whole lots, so loading one would spoil the routings.
MARK_OF_AN_EXPORT = "dfjsp export"

DAMAGED = "it is a damaged workbook. Open it and save it again."
NOT_WORKED_OUT = Broken("=...", "is a formula without a result. Open the workbook and save it")

# An honest workbook's values take a few times its XML, on top of Python itself.
MEMORY_AT_LEAST = 600 * limits.MEGABYTE
MEMORY_FOR_EACH_BYTE = 8

_ENDS_OF_FILLED_ROWS = (b"</v></c></row>", b"</is></c></row>")


def _unpacked_size(archive: ZipFile) -> int:
    """Reading each part proves its stated size, and counts rows far faster than a parser can."""
    size = sum(part.file_size for part in archive.infolist())
    if size > limits.UNPACKED_BYTES:
        most = limits.UNPACKED_BYTES // limits.MEGABYTE
        raise Refusal(f"it unpacks to more than the limit of {most} MB. Split it.")
    rows = 0
    for part in archive.infolist():
        with archive.open(part) as stream:
            while piece := stream.read(1 << 20):
                rows += sum(map(piece.count, _ENDS_OF_FILLED_ROWS))
                limits.check_rows(rows)
                if part.filename == "docProps/custom.xml" and MARK_OF_AN_EXPORT.encode() in piece:
                    raise Refusal("it is an exported plan. Change the order book, and load that.")
    return size


def _survey(archive: ZipFile) -> Survey:
    if survey_xlsx.WORKBOOK in archive.NameToInfo:
        return survey_xlsx.survey_xlsx(archive)
    if survey_ods.CONTENT in archive.NameToInfo:
        return survey_ods.survey_ods(archive)
    raise Refusal("it is a zip archive, but not an xlsx or ods workbook. Save it as one.")


def _mend(rows: list[list[Cell]], found: SheetSurvey, wants_recalculation: bool) -> None:
    def cell_at(row: int, column: int) -> Cell:
        return rows[row - 1][column] if row <= len(rows) and column < len(rows[row - 1]) else ""

    odd_cells = dict(found.odd_cells)
    for place, dress in found.dresses.items():
        if isinstance(number := cell_at(*place), float):
            odd_cells[place] = dress.put_on(number)
    for place in found.formulas:
        if cell_at(*place) == "" or (wants_recalculation and cell_at(*place) == 0):
            limits.check_extent(place[0], place[1] + 1)
            odd_cells[place] = NOT_WORKED_OUT
    for (row, column), cell in odd_cells.items():
        rows.extend([] for _ in range(row - len(rows)))
        rows[row - 1].extend([""] * (column + 1 - len(rows[row - 1])))
        rows[row - 1][column] = cell


def _read(path: Path, archive: ZipFile) -> list[Sheet]:
    memory = MEMORY_AT_LEAST + MEMORY_FOR_EACH_BYTE * _unpacked_size(archive)
    script = Path(__file__).with_name("calamine_process.py")
    with subprocess.Popen(
        [sys.executable, "-P", script, path, str(memory)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as calamine:
        try:
            survey = _survey(archive)
            values, errors = calamine.communicate()
        finally:
            calamine.kill()
    if calamine.returncode != 0:
        if calamine.returncode < 0 or b"memory" in errors.lower():
            raise Refusal(f"its cells take more than the limit of {memory // limits.MEGABYTE} MB.")
        raise Refusal(DAMAGED)

    sheets = []
    for name, is_hidden, rows in pickle.loads(values):
        found = survey.sheets.get(name, SheetSurvey())
        _mend(rows, found, survey.wants_recalculation)
        sheets.append(Sheet(name, filled_lines(enumerate(rows, 1)), is_hidden, survey.day_zero))
        sheets[-1].spread(found.merges)
    return sheets


def read_zipped(path: Path) -> list[Sheet]:
    try:
        with ZipFile(path) as archive:
            return _read(path, archive)
    except (
        BadZipFile,
        zlib.error,
        EOFError,
        ExpatError,
        LookupError,
        OSError,
        ValueError,
    ) as error:
        raise Refusal(DAMAGED) from error
    except RuntimeError as error:
        raise Refusal("it is locked, or packed in an unusual way. Save it again.") from error
