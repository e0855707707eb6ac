"""From the lines under a header to rows of values, without the totals and remarks among them."""

import re
from typing import Any

from dfjsp.files.sheet import Cell, Line, shown
from dfjsp.progress import Progress
from dfjsp.reading import vocabulary as say
from dfjsp.reading.block import UNREADABLE, Block, Row
from dfjsp.reading.cells import Styles, read_cell
from dfjsp.reading.faults import Ambiguous, BadValue, Fault, Faults
from dfjsp.reading.headers import Taken, folded_list
from dfjsp.reading.lengths import unit_named
from dfjsp.reading.tables import ROUTING, Kind
from dfjsp.reading.words import fold, narrow
from dfjsp.refusal import some_of

_TOTALS = set(folded_list(say.TOTALS))
_SUMMED = (Kind.NUMBER, Kind.LENGTH)
_OF_A_STEP = ("step", "machine_id", "work_center")
_SIGNED = re.compile(r"[^\d:]+:(?!\d)")  # "Checked by:"


def _says_total(cell: Cell) -> bool:
    """Excel's subtotals are called "core Total", and SAP's have stars."""
    if cell in ("*", "**", "***"):
        return True
    words = re.findall(r"\w+", narrow(cell)) if isinstance(cell, str) else []
    return bool(words) and not _TOTALS.isdisjoint([fold(cell), fold(words[0]), fold(words[-1])])


def _is_aside(block: Block, line: Line, is_at_the_end: bool) -> bool:
    """Whether a line is no row of the table. One that might be a row with a gap is kept."""
    header = block.header
    filled = [taken for taken in header.taken.values() if line.at(taken.index) != ""]
    cells = [cell for cell in line.cells if cell != ""]
    if all(fold(line.at(taken.index)) == fold(header.line.at(taken.index)) for taken in filled):
        return True
    if not any(map(fold, cells)) or (shown(cells[0]).startswith("# ") and line.at(0) != ""):
        return True
    # A total has its label, and sums. Some programs add up the steps too.
    facts = [taken for taken in filled if taken.column.kind not in _SUMMED]
    if any(map(_says_total, cells)):
        facts = [taken for taken in facts if not _says_total(line.at(taken.index))]
        if all(taken.column.kind is Kind.WHOLE for taken in facts):
            return True
        # A job's own total may stand beside its merged cells.
        if block.table is ROUTING and not _TOTALS.isdisjoint(map(fold, cells)):
            return not any(taken.column.name in _OF_A_STEP for taken in facts)
    if is_at_the_end and not facts and len(header.body) > 2 and block.table.key:
        return True
    if is_at_the_end and block.table is ROUTING and _SIGNED.match(narrow(cells[0])):
        return not shown(line.at(header.taken["step"].index)).isdigit()
    is_a_sentence = len(cells) == 1 and len(shown(cells[0]).split()) > 2
    return is_a_sentence and len(header.taken) > 2 and len(block.table.required) > 1


def _heads_a_job(block: Block, line: Line, below: Line) -> bool:
    """A job's name on a row of its own can look like a remark."""
    if block.table is not ROUTING:
        return False
    job = block.header.taken["job_id"].index
    is_alone = line.at(job) != "" and line.cells.count("") == len(line.cells) - 1
    return is_alone and below.at(job) == "" and len(shown(line.at(job)).split()) > 2


def without_asides(block: Block) -> list[Line]:
    header = block.header
    # A line with all of its keys needs no closer look, unless it may be a header or a total.
    keys = [
        [header.taken[name].index for name in choice if name in header.taken]
        for choice in block.table.required
    ]
    first = min(taken.index for taken in header.taken.values())
    is_plain: dict[Cell, bool] = {"": True}
    kept: list[Line] = []
    passed_over = []
    for line in reversed(header.body):
        cell = line.at(first)
        if cell not in is_plain:
            is_plain[cell] = (
                fold(cell) not in ("", fold(header.line.at(first)))
                and not _says_total(cell)
                and not shown(cell).startswith("# ")
            )
        is_whole = all(any(line.at(index) != "" for index in choice) for choice in keys)
        if (
            not (is_whole and is_plain[cell])
            and _is_aside(block, line, is_at_the_end=not kept)
            and not (kept and _heads_a_job(block, line, kept[-1]))
        ):
            passed_over.append(str(line.number))
        else:
            kept.append(line)
    if passed_over:
        block.notes.append(
            f"Passed over as totals, headings or remarks: row {some_of(passed_over[::-1])}."
        )
    return kept[::-1]


def _read_column(block: Block, taken: Taken, styles: Styles, faults: Faults) -> None:
    name, index, unit = taken.column.name, taken.index, taken.label.unit
    units_at = taken.units_at
    known: dict[object, Any] = {}
    for line, values in block.rows:
        cell = line.at(index)
        if cell == "":
            continue
        key = cell if units_at is None else (cell, line.at(units_at))
        if key not in known:
            try:
                if units_at is not None and not (unit := unit_named(line.at(units_at))):
                    raise BadValue(f"has no unit of time in {block.header.name_of(units_at)}")
                known[key] = read_cell(cell, taken.column, unit, styles)
            except BadValue as bad:
                known[key] = bad.with_traceback(None)
        value = known[key]
        if isinstance(value, BadValue):
            faults.add(block.fault(line, name, str(value)), once=isinstance(value, Ambiguous))
            values[name] = UNREADABLE
        elif value is not None:
            values[name] = value


def _split_number(block: Block, line: Line) -> str | None:
    for name, taken in block.header.taken.items():
        halves = (shown(line.at(taken.index + later)) for later in (0, 1))
        if taken.column.kind in _SUMMED and all(half.isdigit() for half in halves):
            return name
    return None


def _refuse_spilled_cells(block: Block, faults: Faults) -> None:
    """In a text file, 4,5 without quotes pushes the rest of its row one column on."""
    width = len(block.header.line.cells)
    lines = block.header.body if block.sheet.name is None else []
    # Some programs end every row but the header with a separator.
    usual = max(width, min((len(line.cells) for line in lines), default=0))
    for line in lines:
        if len(line.cells) > width and (spilled := [c for c in line.cells[width:] if c != ""]):
            cause = "is past the last header. A value with the separator in it needs quotes"
            column = block.header.name_of(line.cells.index(spilled[0], width))
            faults.add(Fault(block.source, cause, line.number, column, shown(spilled[0])))
        elif len(line.cells) > usual and (name := _split_number(block, line)):
            cause = "may go on in the next cell, as its row has one too many. Put 4,5 in quotes"
            faults.add(block.fault(line, name, cause))


def read_rows(block: Block, styles: Styles, faults: Faults, progress: Progress) -> None:
    block.rows = [Row(line, {}) for line in block.header.body]
    _refuse_spilled_cells(block, faults)
    progress.begin(f"Reading {block.source}", len(block.rows))
    for done, taken in enumerate(block.header.taken.values(), 1):
        _read_column(block, taken, styles, faults)
        progress.done = len(block.rows) * done // len(block.header.taken)


def refuse_gaps(block: Block, faults: Faults) -> None:
    for choice in block.table.required:
        name = next(name for name in choice if name in block.header.taken)
        for line, values in block.rows:
            if values.keys().isdisjoint(choice):
                cause = f"is empty, but each row needs its {' or '.join(choice)}"
                if block.table is ROUTING and name == "job_id":
                    cause += ", unless it goes on with the steps of the job above"
                faults.add(block.fault(line, name, cause))
