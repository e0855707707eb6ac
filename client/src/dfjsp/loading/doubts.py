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


def _jobs_named_as_orders(known: Known) -> list[str]:
    """Whether a column "Order" holds jobs depends on its values, which change from file to file."""
    named = known.stored("orders", "order_id", known.sent("job_id", "routing"))
    if new := sorted(named - known.stored("jobs", "job_id", named)):
        return [
            f"New jobs have the names of stored orders: {some_of(map(quoted, new))}."
            " If their work is there already, choose the job's column with --map."
        ]
    return []


def _work_that_stays(known: Known) -> list[str]:
    """Whoever moves a step to another machine, or deletes its row, expects the old one to go."""
    sent = {
        (values["job_id"], values["step"], values.get("machine_id"))
        for block in known.of("routing")
        for _, values in block.rows
    }
    stored = known.connection.execute(
        "SELECT job_id, step, machine_id"
        " FROM dfjsp.operations JOIN dfjsp.operation_machines USING (operation_id)"
        " WHERE job_id = ANY (%s) AND actual_start IS NULL AND rework_of IS NULL",
        [list({job for job, _, _ in sent})],
    ).fetchall()
    left = sorted(row for row in stored if row not in sent and (*row[:2], None) not in sent)
    told = some_of(f"{quoted(job)} step {step} on {quoted(machine)}" for job, step, machine in left)
    return [f"No longer in the files, but still stored: {told}."] if left else []


def _marks_that_stay(known: Known) -> list[str]:
    doubts = []
    for name in ("urgent", "on_hold", "cancelled"):
        blocks = [block for block in known.of("routing", "jobs") if name in block.header.taken]
        rows = [values for block in blocks for _, values in block.rows]
        unmarked = {v["job_id"] for v in rows} - {v["job_id"] for v in rows if name in v}
        query = f"SELECT job_id FROM dfjsp.jobs WHERE {name} AND job_id = ANY (%s) ORDER BY 1"
        if jobs := [quoted(job) for (job,) in known.connection.execute(query, [list(unmarked)])]:
            doubts.append(f'Still {name}, as an empty cell keeps it: {some_of(jobs)}. Write "no".')
    return doubts


def _hours_among_other_units(known: Known) -> list[str]:
    doubts = []
    for block in known.blocks:
        lengths = [t for t in block.header.taken.values() if t.column.kind is Kind.LENGTH]
        bare = [t for t in lengths if not t.label.unit and t.units_at is None]
        if any(t not in bare and t.label.unit not in ("hours", "h:mm") for t in lengths):
            doubts += [
                f"{block.source}: {block.header.name_of(t.index)} names no unit, unlike the others."
                " Its bare numbers are taken as hours."
                for t in bare
                if block.distinct(t.column.name)
            ]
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
    finders = (
        *(_look_alikes, _stored_jobs, _jobs_named_as_orders),
        *(_work_that_stays, _marks_that_stay, _hours_among_other_units, _due_at_midnight),
    )
    return [doubt for find in finders for doubt in find(known)]
