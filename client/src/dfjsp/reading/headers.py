"""Finding a sheet's row of headers, and what each of them means."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

from dfjsp.files.sheet import Cell, Line, column_letters, shown
from dfjsp.reading import vocabulary as say
from dfjsp.reading.lengths import unit_named
from dfjsp.reading.tables import TABLES, Column, Kind, Table
from dfjsp.reading.words import fold, narrow
from dfjsp.refusal import quoted

ROWS_THAT_MAY_HOLD_THE_HEADER = 100

# How well a header fits a column. A weak name's rank is WEAK plus its place in their list.
MAPPED, OWN_NAME, USUAL_NAME, WEAK = range(4)

# From a folded header to the name of a column, with a unit or without. "" ignores the header.
Renames = Mapping[str, str]


def folded_list(words: str) -> list[str]:
    return [fold(word) for word in words.split(",") if word.strip()]


_ASIDES = set(folded_list(say.ASIDES))
_ORDERS = set(folded_list(f"{say.ORDER}, {say.SALES_ORDER}"))
# Alone above a column these say when, and not how long.
_POINTS_IN_TIME = set(folded_list("day, d, week, wk, Tag, Woche, 日, 周"))
_UNITS, _TIME_UNITS = folded_list(say.UNIT), folded_list(say.TIME_UNIT)
_ALL_TIMES_IN = re.compile(
    r"\b(?:times?|durations?|zeiten|zeitangaben) (?:are )?in (\w+)|单位: ?(\w+)"
)
_BRACKETS = re.compile(r"[(\[【{]([^()\[\]【】{}]*)[)\]】}]")
_PIECE = "|".join(word.strip().lower() for word in say.EACH_PIECE.split(","))
_EACH_PIECE = re.compile(rf"(?:/ ?|每|(?<![a-z])(?:per|pro|je)[ _])(?:{_PIECE})\b\.?")


class Label(NamedTuple):
    """A header taken apart. "Run time (min/pc)" is a run time, in minutes, for each piece."""

    stem: str
    unit: str | None = None
    is_per_piece: bool = False
    remark: str = ""  # what else stands in its brackets


def _take_unit(text: str) -> tuple[list[str], str | None]:
    if unit := unit_named(text):
        return [], unit
    words = [word for word in re.split(r"[\W_]+", text) if word and fold(word) not in _ASIDES]
    for index in (len(words) - 1, 0) if words else ():
        if unit := unit_named(words[index]):
            del words[index]
            return [word for word in words if word != "in"], unit
    return words, None


@lru_cache(maxsize=10_000)
def label_of(header: str) -> Label:
    text = narrow(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:200]))
    text = re.sub(r"(?<=[时间长])(分钟|小时|秒|天)$", r" \1", text)
    text, per_piece = _EACH_PIECE.subn(" ", text)
    remark, bracketed_unit = _take_unit(" ".join(_BRACKETS.findall(text)))
    words, unit = _take_unit(_BRACKETS.sub(" ", text))
    return Label(fold("".join(words)), bracketed_unit or unit, per_piece > 0, " ".join(remark))


@cache
def _ranks(table: Table) -> dict[str, list[tuple[int, Column]]]:
    ranks: dict[str, list[tuple[int, Column]]] = {}
    for column in table.columns:
        weak = folded_list(column.weak_names)
        named = {name: WEAK + weak.index(name) for name in weak}
        named |= dict.fromkeys(folded_list(column.names), USUAL_NAME)
        named[fold(column.name)] = OWN_NAME
        for name, rank in named.items():
            ranks.setdefault(name, []).append((rank, column))
    return ranks


class Meaning(NamedTuple):
    rank: int
    column: Column
    label: Label


def meanings_of(header: Cell, table: Table, renames: Renames) -> list[Meaning]:
    if not isinstance(header, str) or not header:
        return []
    label = label_of(header)
    if (ours := renames.get(fold(header[:200]), renames.get(label.stem))) is not None:
        own = label_of(ours)
        label = label._replace(unit=own.unit or label.unit, remark="")
        ranked = _ranks(table).get(fold(_BRACKETS.sub("", ours)), [])
        return [Meaning(MAPPED, column, label) for rank, column in ranked if rank == OWN_NAME]

    ranks = _ranks(table)
    if whole := ranks.get(fold(header[:200])):
        return [Meaning(rank, column, Label(label.stem)) for rank, column in whole]
    found = ranks.get(label.stem, [])
    if header.lower().endswith("(s)") and any(c.kind is not Kind.LENGTH for _, c in found):
        label = label._replace(unit=None)  # "Work centre(s)" is not in seconds.
    # "Hours" alone is a time, and so are "Min/pc" and "Machine hours".
    if label.unit and fold(header) not in _POINTS_IN_TIME:
        found = ranks.get(f"{label.stem}time", found)
    if label.is_per_piece and "per_piece" in table.by_name:
        is_a_time = any(column.name in ("duration", "per_piece") for _, column in found)
        found = [(USUAL_NAME, table.by_name["per_piece"])] if is_a_time else []
    # A weight in kilograms is not a job's weight, and neither is a due date in weeks a date.
    return [
        Meaning(max(rank, USUAL_NAME), column, label)
        for rank, column in found
        if column.kind is Kind.LENGTH
        or (label.unit in (None, "h:mm") and not (column.name == "weight" and label.remark))
    ]


def count_names(cells: Iterable[Cell], tables: Iterable[Table], renames: Renames) -> int:
    texts = {cell for cell in cells if isinstance(cell, str) and len(cell) < 200}
    return max(sum(bool(meanings_of(text, table, renames)) for text in texts) for table in tables)


def is_a_column(ours: str) -> bool:
    return any(meanings_of("x", table, {"x": ours}) for table in TABLES.values())


@dataclass
class Taken:
    index: int
    column: Column
    label: Label
    units_at: int | None = None  # the column that gives each row's unit of time


@dataclass
class Header:
    line: Line
    body: list[Line]
    taken: dict[str, Taken] = field(default_factory=dict)
    # Pairs of headers that mean the same column equally well.
    rivals: list[tuple[Taken, int]] = field(default_factory=list)
    # Lengths that could be in the unit of either of two columns.
    unclear_units: list[Taken] = field(default_factory=list)

    def name_of(self, index: int) -> str:
        text = shown(self.line.at(index))
        return f"column {column_letters(index)}" + (f" ({quoted(text)})" if text else "")

    def values(self, index: int) -> list[Cell]:
        return [line.at(index) for line in self.body]


def _is_units_row(below: Line, header: Line, table: Table, renames: Renames) -> bool:
    """No digit in it, and a unit under a length. Under "Calendar", "days" is a name."""
    return not any(re.search(r"\d", shown(cell)) for cell in below.cells) and any(
        label_of(shown(below.at(index))).unit and meaning.column.kind is Kind.LENGTH
        for index, name in enumerate(header.cells)
        for meaning in meanings_of(name, table, renames)
    )


def _is_a_length(header: Cell, table: Table, renames: Renames) -> bool:
    return any(m.column.kind is Kind.LENGTH for m in meanings_of(header, table, renames))


def _is_lower_half(below: Line, table: Table, renames: Renames) -> bool:
    """Nothing but names, and two of them of lengths."""
    names = [shown(cell) for cell in below.cells if cell != ""]
    lengths = [n for n in names if label_of(n).stem and _is_a_length(n, table, renames)]
    return len(lengths) > 1 and not any(re.search(r"\d", name) for name in names)


def _join(upper: Line, lower: Line, table: Table, renames: Renames) -> list[Cell]:
    """The names of the lower row. One "Time (min)" may stand over both "Setup" and "Run"."""
    cells, unit = list(lower.cells), None
    for index, cell in enumerate(cells):
        above, is_a_length = shown(upper.at(index)), _is_a_length(cell, table, renames)
        if above or not is_a_length:
            unit = label_of(above).unit if _is_a_length(above, table, renames) else None
        both = f"{above} {shown(cell)}".strip()
        meant = meanings_of(cell, table, renames)
        is_half = not meant or (meant[0].rank >= WEAK or not meant[0].label.stem)
        if is_half and above and meanings_of(both, table, renames):
            cells[index] = both
        elif unit and is_a_length and not meant[0].label.unit:
            cells[index] = f"{shown(cell)} ({unit})"
    return cells


def _with_neighbours(lines: list[Line], at: int, table: Table, renames: Renames) -> Header:
    """A header may go on in the row above it, and have its units in the row below."""
    line, body = Line(lines[at].number, list(lines[at].cells)), lines[at + 1 :]
    if at > 0 and lines[at - 1].number == line.number - 1:
        line.cells[:] = _join(lines[at - 1], line, table, renames)
    if body and _is_lower_half(body[0], table, renames):
        width = max(len(line.cells), len(body[0].cells))
        lower = Line(line.number, [body[0].at(index) for index in range(width)])
        joined = _join(line, lower, table, renames)
        line.cells[:] = [cell or line.at(index) for index, cell in enumerate(joined)]
        body = body[1:]
    elif body and _is_units_row(body[0], line, table, renames):
        for index, cell in enumerate(line.cells):
            below = body[0].at(index)
            if label_of(shown(below)).unit not in (None, label_of(shown(cell)).unit):
                line.cells[index] = f"{shown(cell)} ({shown(below).strip('()[]')})"
        body = body[1:]
    return Header(line, body)


def _can_be(header: Header, index: int, column: Column) -> bool:
    """For a weak name the values decide: "Operation" may hold 10 or "Milling"."""
    if column.kind is Kind.WHOLE:
        texts = [shown(cell) for cell in header.values(index)[:200] if cell != ""]
        numbers = [text for text in texts if re.fullmatch(r"(?i)(op|ag)?\W*[\d.,]+", text)]
        return 2 * len(numbers) >= len(texts)
    if column.name in ("release_at", "due_at", "quantity") and "job_id" in header.taken:
        # One that changes from step to step is not the job's.
        pairs = set(
            zip(header.values(header.taken["job_id"].index), header.values(index), strict=True)
        )
        pairs = {pair for pair in pairs if "" not in pair}
        return len({job for job, _ in pairs}) == len(pairs)
    if column.name == "job_id":
        # A part that two orders make is not a job. Those orders are.
        for other, name in enumerate(header.line.cells):
            if other != index and fold(name) in _ORDERS:
                pairs = set(zip(header.values(index), header.values(other), strict=True))
                pairs = {pair for pair in pairs if "" not in pair}
                if len({part for part, _ in pairs}) < len(pairs) == len({o for _, o in pairs}):
                    return False
    return True


def _assign(header: Header, table: Table, renames: Renames) -> None:
    offers = [
        (index, meaning)
        for index, cell in enumerate(header.line.cells)
        for meaning in meanings_of(cell, table, renames)
    ]
    # Among weak names, the columns that come first in their table choose first.
    offers.sort(
        key=lambda o: (min(o[1].rank, WEAK), table.columns.index(o[1].column), o[1].rank, o[0])
    )
    rank_of: dict[str, int] = {}
    used: set[int] = set()
    for index, (rank, column, label) in offers:
        if index in used or (
            rank >= WEAK and column.name in rank_of and column.kind is not Kind.LENGTH
        ):
            continue
        if column.name not in rank_of:
            if rank < WEAK or _can_be(header, index, column):
                header.taken[column.name] = Taken(index, column, label)
                rank_of[column.name] = rank
                used.add(index)
        elif rank == rank_of[column.name]:
            first = header.taken[column.name]
            if header.values(index) != header.values(first.index):
                header.rivals.append((first, index))
    # A list of people or machines may have only their names, which are then their keys.
    if len(table.key) == 1 and table.key[0] not in header.taken and "name" in header.taken:
        name = header.taken.pop("name")
        header.taken[table.key[0]] = Taken(name.index, table.by_name[table.key[0]], name.label)


def _unit_columns(header: Header, length: Taken) -> list[int]:
    """Those that may give its unit, best first: its own, the one after it, or one for all."""
    own, shared = [], []
    others = {taken.index: taken.column for taken in header.taken.values() if taken is not length}
    for index, cell in enumerate(header.line.cells):
        name = fold(cell)
        if any(name == length.label.stem + unit for unit in _UNITS + _TIME_UNITS):
            own.append(index)
        elif name in _TIME_UNITS:
            shared.append(index)
        elif name in _UNITS:
            units = {fold(unit) for unit in set(header.values(index))}
            # After a quantity, "m" is metres.
            if index - 1 in others and others[index - 1].kind is Kind.NUMBER:
                units.discard("m")
            if any(map(unit_named, units)):
                shared.append(index)
    return own or [index for index in shared if index == length.index + 1] or shared


def _find_units(header: Header, titles: list[Line]) -> None:
    """For lengths whose header has none. A title may say "All times in minutes"."""
    said = (_ALL_TIMES_IN.search(narrow(cell)) for line in titles for cell in line.cells)
    unit = next(filter(None, (unit_named(match[1] or match[2]) for match in said if match)), None)
    for taken in header.taken.values():
        if taken.column.kind is Kind.LENGTH and not taken.label.unit:
            columns = _unit_columns(header, taken)
            if len(columns) == 1:
                taken.units_at = columns[0]
            elif columns:
                header.unclear_units.append(taken)
            else:
                taken.label = taken.label._replace(unit=unit)


def find_header(lines: list[Line], table: Table, renames: Renames) -> Header | None:
    """The first of the rows with the most names. Titles and export details stand above it."""
    head = lines[:ROWS_THAT_MAY_HOLD_THE_HEADER]
    counts = [count_names(line.cells, [table], renames) for line in head]
    if not any(counts):
        return None
    at = counts.index(max(counts))
    header = _with_neighbours(lines, at, table, renames)
    _assign(header, table, renames)
    _find_units(header, lines[:at])
    return header
