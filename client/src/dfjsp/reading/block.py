"""The rows that one sheet gives to one table, and the way back from each to its cells."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from dfjsp.files.sheet import Line, Sheet, shown
from dfjsp.reading.faults import Fault
from dfjsp.reading.headers import Header
from dfjsp.reading.tables import Table


class Row(NamedTuple):
    line: Line
    # By the column's name, without the empty ones. Those that could not be read are UNREADABLE.
    values: dict[str, Any]


UNREADABLE = object()


@dataclass
class Block:
    source: str
    sheet: Sheet
    table: Table
    header: Header
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # What the sheet's name says of each row that does not say otherwise.
    implied: dict[str, Any] = field(default_factory=dict)

    def fault(self, line: Line, name: str | None, cause: str) -> Fault:
        taken = self.header.taken.get(name or "")
        if taken is None:
            return Fault(self.source, cause, line.number)
        value = shown(line.at(taken.index)) or None
        return Fault(self.source, cause, line.number, self.header.name_of(taken.index), value)

    def distinct(self, name: str) -> set[Any]:
        found = {row.values.get(name) for row in self.rows} if name in self.header.taken else set()
        return found - {None, UNREADABLE}
