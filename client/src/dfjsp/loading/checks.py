"""Faults that show only between rows.

The database refuses the same, but it stops at the first, and it knows neither sheet nor row.
"""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from dfjsp.files.sheet import shown
from dfjsp.loading.known import Known
from dfjsp.reading.block import UNREADABLE, Block, Row
from dfjsp.reading.faults import Faults
from dfjsp.reading.tables import ROUTING, TABLES, Column
from dfjsp.refusal import quoted

Values = dict[str, Any]

# The columns of an order book's row that say which job, operation or the like it speaks of.
_SUBJECT_IN_ROUTING = {
    "jobs": ("job_id",),
    "orders": ("order_id",),
    "machines": ("machine_id",),
    "operations": ("job_id", "step"),
    "routing": ROUTING.key,
}


def _differ(one: object, other: object) -> bool:
    if isinstance(one, datetime) and isinstance(other, datetime):
        return (one.tzinfo is None) == (other.tzinfo is None) and one != other
    return one != other and UNREADABLE not in (one, other)


def _facts(block: Block) -> list[tuple[str, tuple[str, str], tuple[str, ...]]]:
    """Each column that states a fact, with where that is stored and the key of its subject."""
    facts = []
    for name, taken in block.header.taken.items():
        home = taken.column.home or (block.table.name, name)
        if block.table is ROUTING:
            home = ("machines", name) if name == "work_center" else home
            subject = _SUBJECT_IN_ROUTING[home[0]]
        else:
            subject = block.table.key
        if name not in subject and name in block.table.by_name:
            facts.append((name, home, subject))
    return facts


def _refuse_disagreement(known: Known, faults: Faults) -> None:
    said: dict[tuple[str, str], dict[object, tuple[Block, str, Row]]] = {}
    for block in known.blocks:
        for name, home, key in _facts(block):
            first_said = said.setdefault(home, {})
            for row in block.rows:
                values = row.values
                if name not in values:
                    continue
                subject = tuple(map(values.get, key))
                if subject not in first_said:
                    first_said[subject] = (block, name, row)
                    continue
                there, its_name, first = first_said[subject]
                if not _differ(values[name], first.values[its_name]) or UNREADABLE in subject:
                    continue
                if subject[:1] != (None,):
                    cell = quoted(shown(first.line.at(there.header.taken[its_name].index)))
                    sheet = "" if there is block else f" of {there.source}"
                    keys = ", ".join(f"{k} {quoted(str(values[k]))}" for k in key if k in values)
                    cause = f"differs from {cell} in row {first.line.number}{sheet}, for {keys}"
                    faults.add(block.fault(row.line, name, cause.removesuffix(", for ")))


def _refuse_rows(
    block: Block, name: str, faults: Faults, cause_of: Callable[[Values], str | None]
) -> None:
    for line, values in block.rows:
        if cause := cause_of(values):
            faults.add(block.fault(line, name, cause))


def _refuse_unknown(known: Known, block: Block, column: Column, faults: Faults) -> None:
    name, table = column.name, column.refers_to
    if table and (unknown := known.unknown(table, block.distinct(name))):

        def cause(values: Values) -> str | None:
            if values.get(name) not in unknown:
                return None
            return (
                f"is unknown: there is no {TABLES[table].key[0]} {quoted(values[name])} in {table}"
            )

        _refuse_rows(block, name, faults, cause)


def _ends_too_soon(values: Values) -> str | None:
    start, end = values.get("starts_at"), values.get("ends_at")
    return "is before its start" if _differ(start, end) and _is_before(end, start) else None


def _is_before(one: object, other: object) -> bool:
    return isinstance(one, datetime) and isinstance(other, datetime) and one < other


def _is_its_own_part(values: Values) -> str | None:
    job = values.get("job_id")
    return "is the job itself" if isinstance(job, str) and values.get("part_of") == job else None


def _refuse_untimed_work(known: Known, faults: Faults) -> None:
    """A row needs no time if it has one already, or another row gives one to its work centre."""
    rows = [(block, row) for block in known.of("routing") for row in block.rows]
    untimed = [
        (b, row) for b, row in rows if row.values.keys().isdisjoint(["duration", "per_piece"])
    ]
    if not untimed:
        return
    jobs = list({job for _, row in untimed if isinstance(job := row.values.get("job_id"), str)})
    timed: set[tuple[Any, ...]] = set()
    for job, step, operation, machine in known.connection.execute(
        "SELECT job_id, step, operation_id, machine_id FROM dfjsp.routing WHERE job_id = ANY (%s)",
        [jobs],
    ):
        timed |= {(job, step, machine), (job, step), (job, operation, machine), (job, operation)}
    for _, (_, values) in rows:
        if "duration" in values or "per_piece" in values:
            job, step = values.get("job_id"), values.get("step")
            timed |= {(job, step, values.get("machine_id")), (job, step)}

    for block, (line, values) in untimed:
        job, step = values.get("job_id"), values.get("step")
        machine = (values["machine_id"],) if "machine_id" in values else ()
        ways = [
            (job, step, *machine),
            (job, values.get("operation_id"), *machine),
            (job, step, None),
        ]
        if timed.isdisjoint(ways) and isinstance(job, str) and isinstance(step, int):
            name = "duration" if "duration" in block.header.taken else "per_piece"
            state = "is empty, but" if name in block.header.taken else "no column gives a time, but"
            faults.add(block.fault(line, name, f"{state} new work needs a duration or a per_piece"))


def _refuse_in_routing(block: Block, centers: set[str], faults: Faults) -> None:
    def has_no_machine(values: Values) -> str | None:
        center = values.get("work_center", UNREADABLE)
        if "machine_id" in values or center in centers or center is UNREADABLE:
            return None
        return f"has no machine: give one the work centre {quoted(center)} in machines"

    def has_no_order(values: Values) -> str | None:
        return None if "order_id" in values or name not in values else "belongs to no order"

    if "work_center" in block.header.taken:
        _refuse_rows(block, "work_center", faults, has_no_machine)
    for name in block.header.taken.keys() & {"order_name", "order_fitter_id"}:
        _refuse_rows(block, name, faults, has_no_order)


def check(known: Known, faults: Faults) -> None:
    _refuse_disagreement(known, faults)
    _refuse_untimed_work(known, faults)
    centers = known.work_centers()
    for block in known.blocks:
        for taken in block.header.taken.values():
            _refuse_unknown(known, block, taken.column, faults)
        if "ends_at" in block.header.taken:
            _refuse_rows(block, "ends_at", faults, _ends_too_soon)
        if "part_of" in block.header.taken:
            _refuse_rows(block, "part_of", faults, _is_its_own_part)
        if block.table is ROUTING:
            _refuse_in_routing(block, centers, faults)
