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
    # "Hours" alone is a time, and so is "Min/pc".
    found = ranks.get(label.stem or ("time" if label.unit else ""), [])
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


@dataclass
class Header:
    line: Line
    body: list[Line]
    taken: dict[str, Taken] = field(default_factory=dict)
    # Pairs of headers that mean the same column equally well.
    rivals: list[tuple[Taken, int]] = field(default_factory=list)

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


def _with_neighbours(lines: list[Line], at: int, table: Table, renames: Renames) -> Header:
    """A header may go on in the row above it, and have its units in the row below."""
    line, body = Line(lines[at].number, list(lines[at].cells)), lines[at + 1 :]
    if at > 0 and lines[at - 1].number == line.number - 1:
        for index, cell in enumerate(line.cells):
            both = f"{shown(lines[at - 1].at(index))} {shown(cell)}".strip()
            meant = meanings_of(cell, table, renames)
            is_half = not meant or (meant[0].rank >= WEAK or not meant[0].label.stem)
            if is_half and meanings_of(both, table, renames):
                line.cells[index] = both
    if body and _is_units_row(body[0], line, table, renames):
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
        if index in used or (rank >= WEAK and column.name in rank_of):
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


def find_header(lines: list[Line], table: Table, renames: Renames) -> Header | None:
    """The first of the rows with the most names. Titles and export details stand above it."""
    head = lines[:ROWS_THAT_MAY_HOLD_THE_HEADER]
    counts = [count_names(line.cells, [table], renames) for line in head]
    if not any(counts):
        return None
    header = _with_neighbours(lines, counts.index(max(counts)), table, renames)
    _assign(header, table, renames)
    return header
