"""A planner's short ways of writing, spelled out as the rows that the tables want."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime, time
from string import digits
from typing import Any

from dfjsp.files import limits
from dfjsp.loading.known import Known
from dfjsp.reading import vocabulary as say
from dfjsp.reading.block import UNREADABLE, Block, Row
from dfjsp.reading.dates import DAY
from dfjsp.reading.faults import Faults
from dfjsp.reading.headers import folded_list
from dfjsp.reading.tables import ROUTING, TABLES, Kind
from dfjsp.reading.words import fold, split_list
from dfjsp.refusal import Refusal, quoted, some_of


def _one_row_for_each(block: Block, name: str, parts_of: Callable[[Any], Iterable[Any]]) -> None:
    parts = {value: list(parts_of(value)) for value in block.distinct(name)}
    if all(listed == [value] for value, listed in parts.items()):
        return
    if sum(len(parts.get(row.values.get(name), [0])) for row in block.rows) > limits.ROWS:
        raise Refusal(
            f"{block.source}: its lists make more than the limit of {limits.ROWS:,} rows."
        )
    block.rows = [
        row if part is None else Row(row.line, row.values | {name: part})
        for row in block.rows
        for part in parts.get(row.values.get(name), [None])
    ]


def _split_keys(block: Block, name: str, whole: set[str]) -> None:
    """A key may itself hold a comma.

    Slashes and spaces are so common in keys that they part only known ones, or a series: M1/M2.
    """
    named = whole | {part for text in block.distinct(name) for part in split_list(text)}

    def pieces_of(part: str) -> list[str]:
        for pieces in (part.split("/"), part.split()) if part not in whole else ():
            stems = {piece.rstrip(digits) for piece in pieces}
            is_a_series = len(stems) == 1 and stems.isdisjoint(["", *pieces])
            if len(pieces) > 1 and (is_a_series or named.issuperset(pieces)):
                return pieces
        return [part]

    def keys_in(text: str) -> list[str]:
        keys = []
        for part in [text] if text in whole else split_list(text) or [text]:
            keys += pieces_of(part)
        return list(dict.fromkeys(keys))

    _one_row_for_each(block, name, keys_in)


def _split_lists(known: Known) -> None:
    resources = known.stored("resources", "resource_id") | known.sent("resource_id", "resources")
    whole = {
        "machine_id": known.machines(),
        "work_center": known.stored("machines", "work_center")
        | known.sent("work_center", "machines"),
        "calendar_id": known.stored("calendars", "calendar_id")
        | known.sent("calendar_id", "calendars", "machines"),
        "resource_id": resources,
        "skill": resources | known.stored("skills", "skill"),
    }
    for block in known.blocks:
        for name, taken in block.header.taken.items():
            if taken.column.kind is Kind.KEYS:
                _split_keys(block, name, whole[name])
            elif taken.column.kind is Kind.WEEKDAYS:
                _one_row_for_each(block, name, list)


def _move_skills(known: Known) -> None:
    for block in known.of("resources"):
        rows = [
            Row(line, {"resource_id": values.get("resource_id"), "skill": values.pop("skill")})
            for line, values in block.rows
            if "skill" in values
        ]
        if rows:
            known.blocks.append(replace(block, table=TABLES["skills"], rows=rows, notes=[]))


def _clear_any_family(known: Known) -> None:
    """A setup from "any" or "*" has no from_family, unless work has a family of that name."""
    words = {"", *folded_list(say.ANY_FAMILY)}
    for block in known.of("setups"):
        if wild := {name for name in block.distinct("from_family") if fold(name) in words}:
            wild -= known.sent("family", "routing", "operations") | block.distinct("to_family")
            wild -= known.stored("operations", "family", wild)
            for _, values in block.rows:
                if values.get("from_family") in wild:
                    del values["from_family"]


def _end_with_its_day(values: dict[str, Any]) -> None:
    start = values.get("starts_at")
    if "ends_at" not in values and isinstance(start, datetime) and start.year < 9999:
        values["ends_at"] = datetime.combine(start.date(), time(), start.tzinfo) + DAY


def _complete_absences(block: Block) -> None:
    """Under "From" an absence lasts until further notice, but under a lone "Date" for that day."""
    start = block.header.taken.get("starts_at")
    if start and start.label.stem in folded_list(say.DATE) and "ends_at" not in block.header.taken:
        for _, values in block.rows:
            _end_with_its_day(values)


def _complete_holidays(block: Block, calendars: set[str], faults: Faults) -> None:
    """One without an end lasts to midnight, and one without a calendar is for all of them."""
    rows = []
    for line, values in block.rows:
        _end_with_its_day(values)
        if "calendar_id" in values:
            rows.append(Row(line, values))
        elif calendars:
            rows += [Row(line, values | {"calendar_id": name}) for name in sorted(calendars)]
            limits.check_rows(len(rows))
        else:
            faults.add(block.fault(line, "starts_at", "is on no calendar. Enter shifts first"))
    block.rows = rows


def _place_work(block: Block, machines: set[str], centers: set[str]) -> None:
    """People write a work centre under Machine, and a machine under Work centre."""
    own_machine = not centers and "machine_id" not in block.header.taken
    moved: dict[str, str] = {}
    for _, values in block.rows:
        machine, center = values.get("machine_id"), values.get("work_center")
        if machine in centers and machine not in machines and center is None:
            values["work_center"] = values.pop("machine_id")
            moved[machine] = "the work centre"
        elif machine is None and center not in centers and center not in (None, UNREADABLE):
            if center in machines:
                values["machine_id"] = values.pop("work_center")
                moved[str(center)] = "the machine"
            elif own_machine:
                values["machine_id"] = center
                moved[str(center)] = "a work centre of one machine"
    for what in dict.fromkeys(moved.values()):
        names = some_of(quoted(name) for name in moved if moved[name] == what)
        block.notes.append(f"Each of these is taken as {what} of that name: {names}.")


def expand(known: Known, faults: Faults) -> None:
    _split_lists(known)
    _move_skills(known)
    _clear_any_family(known)
    for block in known.of("calendar_exceptions"):
        _complete_holidays(block, known.calendars(), faults)
    for block in known.of("absences"):
        _complete_absences(block)
    centers = known.work_centers()
    # A machine that has the name of its own work centre is still a machine.
    machines = known.machines() | {
        values["machine_id"]
        for block in known.of(ROUTING.name)
        if centers
        for _, values in block.rows
        if "machine_id" in values and "work_center" in values
    }
    for block in known.of(ROUTING.name):
        _place_work(block, machines, centers)
    for block in known.blocks:
        for column in block.table.columns:
            for _, values in block.rows if column.default is not None else []:
                values.setdefault(column.name, block.implied.get(column.name, column.default))
