"""Reads one file: which table each of its sheets goes to, and the rows that it gives."""

import re
from dataclasses import dataclass, field
from pathlib import Path, PurePath

from dfjsp.files.any_file import read_sheets
from dfjsp.files.sheet import Sheet, shown
from dfjsp.progress import Progress
from dfjsp.reading import vocabulary as say
from dfjsp.reading.block import Block
from dfjsp.reading.faults import Fault, Faults
from dfjsp.reading.headers import Header, count_names, find_header, folded_list
from dfjsp.reading.outline import fill_in_outline
from dfjsp.reading.rows import read_rows, refuse_gaps, without_asides
from dfjsp.reading.styles import find_styles
from dfjsp.reading.tables import ROUTING, TABLES, Kind, Table
from dfjsp.reading.words import fold, meanings
from dfjsp.refusal import Refusal, quoted, some_of

_TABLE_NAMED = meanings(say.SHEETS)


@dataclass(frozen=True)
class Options:
    renames: dict[str, str] = field(default_factory=dict)  # by the folded header
    day_first: bool | None = None
    decimal_mark: str | None = None
    time_zone: str | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class File:
    path: Path
    name: str  # what the user calls it


@dataclass
class Reading:
    blocks: list[Block] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    faults: Faults = field(default_factory=Faults)


def _bare(name: str) -> str:
    """Of "dfjsp.machines", "2_machines" or "machines (1)", only "machines"."""
    return re.sub(r"^\d*(dfjsp)?|\d+$", "", fold(name))


def _missing(table: Table, header: Header) -> list[tuple[str, ...]]:
    return [choice for choice in table.required if header.taken.keys().isdisjoint(choice)]


def _choose_table(
    sheet: Sheet, named: Table | None, options: Options
) -> tuple[Table, Header | None]:
    """Order books are often called "orders" or "jobs", so the columns have the last word."""
    as_routing = find_header(sheet.lines, ROUTING, options.renames)
    if named is None or named is ROUTING:
        return ROUTING, as_routing
    if as_routing and named.name in ("orders", "jobs", "operations", "machines"):
        has_work = not as_routing.taken.keys().isdisjoint(["duration", "per_piece"])
        if not _missing(ROUTING, as_routing) or (has_work and named.name != "machines"):
            return ROUTING, as_routing
    header = find_header(sheet.lines, named, options.renames)
    if as_routing and not _missing(ROUTING, as_routing) and (not header or _missing(named, header)):
        return ROUTING, as_routing
    if named.name == "calendars":
        as_shifts = find_header(sheet.lines, TABLES["shifts"], options.renames)
        if (
            as_shifts
            and "weekday" in as_shifts.taken
            and "time_zone" not in (header.taken if header else ())
        ):
            return TABLES["shifts"], as_shifts
    return named, header


def _take_orders_as_jobs(blocks: list[Block], options: Options) -> None:
    """A sheet of orders holds jobs if it has the column by which the order book knows them."""

    def job_header(header: Header) -> str | None:
        taken = header.taken.get("job_id")
        return fold(header.line.at(taken.index)) if taken else None

    names = {job_header(block.header) for block in blocks if block.table is ROUTING} - {None}
    for block in blocks:
        if block.table.name == "orders":
            header = find_header(block.sheet.lines, TABLES["jobs"], options.renames)
            if header and job_header(header) in names:
                block.table, block.header = TABLES["jobs"], header


def _describe_columns(block: Block) -> None:
    header = block.header
    for taken in sorted(header.taken.values(), key=lambda taken: taken.index):
        unit = ""
        if taken.column.kind is Kind.LENGTH:
            unit = f", in {taken.label.unit or 'hours'}"
            if taken.units_at is not None:
                unit = f", in the unit of {header.name_of(taken.units_at)}"
        block.notes.append(
            f"{quoted(shown(header.line.at(taken.index)))} -> {taken.column.name}{unit}"
        )
    used = {index for taken in header.taken.values() for index in (taken.index, taken.units_at)}
    ignored = [
        quoted(shown(name)) if name != "" else header.name_of(index)
        for index, name in enumerate(header.line.cells)
        if index not in used and (name != "" or any(cell != "" for cell in header.values(index)))
    ]
    if ignored:
        block.notes.append(f"Ignored: {some_of(ignored, most=40)}.")


def _header_faults(block: Block) -> list[Fault]:
    header = block.header
    names = some_of((quoted(shown(cell)) for cell in header.line.cells if cell != ""), most=20)
    found = [
        Fault(
            block.source,
            f"there is no column for {' or '.join(choice)} among {names}."
            f" Add one, or name it with --map THEIRS={choice[0]}",
            header.line.number,
        )
        for choice in _missing(block.table, header)
    ]
    for first, index in header.rivals:
        cause = (
            f"means {first.column.name}, and so does {header.name_of(first.index)}."
            f" Rename one, or choose with --map THEIRS={first.column.name}"
        )
        found.append(Fault(block.source, cause, header.line.number, header.name_of(index)))
    for name, taken in header.taken.items():
        advice = f"Say what it is in, as with --map 'THEIRS={name} (min)'"
        if taken.column.kind is Kind.LENGTH and taken.label.remark:
            cause = f"has something in its brackets that is no unit of time. {advice}"
            found.append(block.fault(header.line, name, cause))
        elif taken in header.unclear_units:
            cause = f"has several columns of units to choose from. {advice}"
            found.append(block.fault(header.line, name, cause))
    return found


def _find_blocks(
    file: File, sheets: list[Sheet], options: Options, reading: Reading
) -> list[Block]:
    blocks = []
    for sheet in sheets:
        source = file.name + ("" if sheet.name is None else f", sheet {quoted(sheet.name)}")
        name = _bare(sheet.name or "")
        if name not in _TABLE_NAMED and len(sheets) == 1:
            name = _bare(PurePath(file.name).stem)
        named = TABLES.get(_TABLE_NAMED.get(name, ""))
        table, header = _choose_table(sheet, named, options)
        # A sheet of notes or prices may share a name or two with an order book.
        missing, found = (len(_missing(table, header)), len(header.taken)) if header else (1, 0)
        must_be_one = named is not None or len(sheets) == 1
        is_a_table = not missing or (found > 1 if must_be_one else missing == 1 and found > 2)
        if sheet.is_hidden and named is None:
            reading.passed_over.append(f"{source}: passed over, because it is hidden.")
        elif header and is_a_table:
            implied = {"working": True} if name in folded_list(say.WORKING) else {}
            blocks.append(Block(source, sheet, table, header, notes=sheet.notes, implied=implied))
        elif must_be_one:
            wanted = ", ".join(choice[0] for choice in table.required) or table.columns[0].name
            cause = f"no row has the names of columns, such as {wanted}. Add one, or give --map"
            reading.faults.add(Fault(source, cause))
        else:
            reading.passed_over.append(
                f"{source}: passed over, because it is not named after a table, and has no columns"
                " for a job, a step and a machine."
            )
    _take_orders_as_jobs(blocks, options)
    return blocks


def read_file(file: File, options: Options, reading: Reading, progress: Progress) -> None:
    faults, faults_before = reading.faults, reading.faults.total
    progress.begin(f"Opening {file.name}")
    try:
        sheets = read_sheets(
            file.path,
            options.encoding,
            lambda cells: count_names(cells, TABLES.values(), options.renames),
        )
    except Refusal as refusal:
        faults.add(Fault(file.name, str(refusal)))
        return

    blocks = []
    for block in _find_blocks(file, [sheet for sheet in sheets if sheet.lines], options, reading):
        for fault in (header_faults := _header_faults(block)):
            faults.add(fault)
        if not header_faults:
            _describe_columns(block)
            block.header.body = without_asides(block)
            blocks.append(block)
    if not any(block.header.body for block in blocks):
        if faults.total == faults_before:
            cause = "it has no rows to load" if any(s.lines for s in sheets) else "it is empty"
            faults.add(Fault(file.name, cause))
        return

    styles = find_styles(blocks, options.day_first, options.decimal_mark)
    for block in blocks:
        read_rows(block, styles, faults, progress)
        if block.table is ROUTING:
            fill_in_outline(block)
        refuse_gaps(block, faults)
    reading.blocks += blocks
