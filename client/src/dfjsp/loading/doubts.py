"""What loads, but may not be what was meant."""

from datetime import datetime, time
from zoneinfo import ZoneInfo, available_timezones

from dfjsp.loading.known import Known
from dfjsp.reading.tables import TABLES, Kind
from dfjsp.reading.words import narrow
from dfjsp.refusal import count, quoted, some_of

_KEYS = ("order_id", "job_id", "machine_id", "work_center", "family", "calendar_id", "skill")


def _look_alikes(known: Known) -> list[str]:
    doubts = []
    for name in _KEYS:
        keys = known.sent(name, *TABLES)
        if name == "machine_id" and keys:
            keys |= known.stored("machines", name)
        spellings: dict[str, list[str]] = {}
        for key in sorted(keys):
            # A spreadsheet that opens a CSV file drops the zeros of 0042.
            spellings.setdefault(narrow(key).replace(" ", "").rstrip(".").lstrip("0"), []).append(
                key
            )
        if alike := [" and ".join(map(quoted, s)) for s in spellings.values() if len(s) > 1]:
            doubts.append(f"These look alike, but each is a {name} of its own: {some_of(alike)}.")
    return doubts


def _stored_jobs(known: Known) -> list[str]:
    blocks = known.of("routing", "jobs")
    order_of = {
        v.get("job_id"): v["order_id"] for b in blocks for _, v in b.rows if "order_id" in v
    }
    due = {v.get("job_id") for block in blocks for _, v in block.rows if "due_at" in v}
    jobs = known.sent("job_id", "routing", "jobs")
    moved = []
    for job, order, has_due in known.connection.execute(
        "SELECT job_id, order_id, due_at IS NOT NULL FROM dfjsp.jobs WHERE job_id = ANY (%s)",
        [list(jobs)],
    ):
        if has_due:
            due.add(job)
        if order is not None and order_of.get(job, order) != order:
            moved.append(f"{quoted(job)} from {quoted(order)} to {quoted(order_of[job])}")
    doubts = []
    if moved:
        doubts.append(
            f"Stored jobs change their order: {some_of(moved)}. New work needs a new job_id."
        )
    if undated := sorted(jobs - due):
        doubts.append(
            f"{count(len(undated), 'job')} without a due date: {some_of(map(quoted, undated))}."
        )
    return doubts


def _due_at_midnight(known: Known) -> list[str]:
    for block in known.of("routing", "jobs"):
        if (taken := block.header.taken.get("due_at")) and (due := block.distinct("due_at")):
            cells = set(block.header.values(taken.index)) - {""}
            if all(isinstance(cell, str) and "0:00" in cell for cell in cells) and all(
                instant.time() == time() for instant in due
            ):
                return [f"{block.source}: all are due at 00:00. For the day's end, give no time."]
    return []


def clock_changes(known: Known, zone: str) -> list[str]:
    instants: set[datetime] = set()
    for block in known.blocks:
        for name, taken in block.header.taken.items():
            if taken.column.kind in (Kind.START, Kind.END):
                instants |= {at for at in block.distinct(name) if at.tzinfo is None}
    if not instants or zone not in available_timezones():
        return []
    rules = ZoneInfo(zone)
    odd = [
        at for at in sorted(instants) if rules.utcoffset(at) != rules.utcoffset(at.replace(fold=1))
    ]
    if not odd:
        return []
    return [f"The clocks skip or repeat {some_of(map(str, odd))}. That is taken as winter time."]


def doubts(known: Known) -> list[str]:
    return _look_alikes(known) + _stored_jobs(known) + _due_at_midnight(known)
