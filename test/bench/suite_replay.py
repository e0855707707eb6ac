"""A real shop's log, reported stretch by stretch, with a run each morning."""

from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from statistics import median, quantiles

import psycopg

import shop_log
from bench import Bench, Trial
from database import Database
from instances import InvalidPlan
from results import Case, Figures
from shop import seconds
from shop_log import Operation

MINUTE, HOUR, DAY = 60, 3600, 86400
MORNING = 6 * HOUR

# The work left does not depend on the search, so a short one with a fixed number of steps will do.
GENERATIONS = 2


@dataclass(frozen=True)
class Report:
    at: int
    kind: str
    operation: str
    details: tuple[object, ...] = ()


@dataclass(frozen=True)
class Sighting:
    """An open operation on one morning, and its work left in seconds."""

    paused: bool
    true: int
    by_counts: float
    planned: int | None


@dataclass
class Record:
    operations: int
    reports: int = 0
    refusals: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    warnings: list[Counter[str]] = field(default_factory=list)  # by code, for each morning
    wrong_states: list[str] = field(default_factory=list)
    sightings: list[Sighting] = field(default_factory=list)


def moment(instant: int) -> datetime:
    return datetime.fromtimestamp(instant, UTC)


def reports_of(operation: Operation, counted: bool) -> Iterator[Report]:
    key, last = operation.key, len(operation.stretches) - 1
    for n, (start, end) in enumerate(operation.stretches):
        yield Report(start, "resume" if n else "start", key, (operation.machine,))
        for count in operation.counts if counted else []:
            if start <= count.at <= end:
                yield Report(count.at, "progress", key, (count.good, count.scrap))
        yield Report(end, "finish" if n == last else "pause", key)


def enter(database: Database, route: list[Operation], counted: bool) -> None:
    """The estimates are perfect: each operation's whole time is what the log gives it."""
    for operation in route:
        quantity = operation.quantity if counted else 1
        # Rounded down, because the whole time is rounded up to a second.
        per_piece = timedelta(microseconds=operation.work * 1_000_000 // quantity)
        database.rows(
            """INSERT INTO dfjsp.routing (job_id, step, machine_id, release_at, quantity, per_piece)
               VALUES (%s, %s, %s, %s, %s, %s)""",
            *(operation.order, operation.step, operation.machine),
            *(moment(route[0].start), quantity, per_piece),
        )


def send(database: Database, report: Report, record: Record) -> None:
    record.reports += 1
    database.set("dfjsp.now", moment(report.at))
    try:
        database.rows(
            f"SELECT dfjsp_{report.kind}(%s, {'%s, ' * len(report.details)}at => %s)",
            *(report.operation, *report.details, moment(report.at)),
        )
    except psycopg.Error as refusal:
        record.refusals.append(f"{report.kind} at {moment(report.at)}: {refusal}")


def true_status(operation: Operation, now: int) -> str:
    if not operation.is_open(now):
        return "scheduled" if now < operation.start else "finished"
    return "running" if any(start <= now < end for start, end in operation.stretches) else "paused"


def inspect(database: Database, routes: list[list[Operation]], now: int, record: Record) -> None:
    """Machines work round the clock, so the work left is the time from going on to the end."""
    findings = database.rows("SELECT severity, code, subject, message FROM dfjsp_check()")
    record.errors += [f"{moment(now)}: {text}" for kind, *_, text in findings if kind == "error"]
    warned = {(code, subject) for kind, code, subject, _ in findings if kind == "warning"}
    warned |= set(database.rows("SELECT code, subject FROM dfjsp.warnings"))
    record.warnings.append(Counter(code for code, _ in warned))

    rows = database.rows(f"""
        SELECT operation_id, s.status,
               {seconds("o.proposed_machine_end - coalesce(o.proposed_resume, dfjsp_now())")}
        FROM dfjsp.operations o JOIN dfjsp.planning_screen s USING (operation_id)""")
    plan = {key: (status, left) for key, status, left in rows}
    for route in routes:
        for operation in route:
            (status, left), truth = plan[operation.key], true_status(operation, now)
            if status != truth:
                record.wrong_states.append(f"{moment(now)}: {operation.key} is {status}: {truth}")
            if operation.is_open(now):
                by_counts = shop_log.work_left_by_counts(route, operation, now)
                sighting = Sighting(truth == "paused", operation.work_after(now), by_counts, left)
                record.sightings.append(sighting)


def work_left(sightings: list[Sighting], counted: bool) -> Figures:
    """Work that has no place in the plan is never right, and counts as having nothing left."""
    placed = [(s, s.planned) for s in sightings if s.planned is not None]
    misses = [abs((s.planned or 0) - s.true) / HOUR for s in sightings]
    by_rule = [abs(left - (s.by_counts if counted else s.true)) for s, left in placed]
    return {
        "open": len(sightings),
        "paused": sum(s.paused for s in sightings),
        "right": sum(abs(left - s.true) < MINUTE for s, left in placed) / len(sightings),
        "by_the_rule": sum(miss < MINUTE for miss in by_rule) / len(sightings),
        "seen": sum(left for _, left in placed) / sum(s.true for s in sightings),
        "median_true_hours": median(s.true for s in sightings) / HOUR,
        "median_miss_hours": median(misses),
        "p90_miss_hours": quantiles(misses, n=10)[-1],
        "ends_at_once": sum(not s.planned and s.true > HOUR / 2 for s in sightings) / len(misses),
    }


def replay_log(path: Path, counted: bool, database: Database) -> Record:
    """An order is entered on the last morning before its first report."""
    database.set("dfjsp.generations", GENERATIONS)
    database.set("dfjsp.time_limit", "5min")
    routes = sorted(shop_log.read(path).values(), key=lambda route: route[0].start)
    operations = [operation for route in routes for operation in route]
    reports = [report for operation in operations for report in reports_of(operation, counted)]
    # The sort is stable, so an operation's reports of one instant keep their order.
    unsent = deque(sorted(reports, key=lambda report: report.at))
    first = (unsent[0].at - MORNING - 1) // DAY * DAY + MORNING
    record, entered = Record(len(operations)), 0
    for now in range(first, unsent[-1].at + DAY, DAY):
        while unsent and unsent[0].at <= now:
            send(database, unsent.popleft(), record)
        database.set("dfjsp.now", moment(now))
        while entered < len(routes) and routes[entered][0].start <= now + DAY:
            enter(database, routes[entered], counted)
            entered += 1
        database.time_run("initial" if now == first else "periodic")
        inspect(database, routes[:entered], now, record)
    return record


def judge(path: Path, counted: bool, database: Database) -> Figures:
    record = replay_log(path, counted, database)
    faults = {"refused": record.refusals, "errors": record.errors, "wrong": record.wrong_states}
    if any(faults.values()):
        firsts = [f"{name}: {len(of)}, the first: {of[0]}" for name, of in faults.items() if of]
        raise InvalidPlan("; ".join(firsts))
    codes = sorted({code for morning in record.warnings for code in morning})
    return {
        "operations": record.operations,
        "reports": record.reports,
        "mornings": len(record.warnings),
        **{name: len(found) for name, found in faults.items()},
        "warnings": {code: [morning[code] for morning in record.warnings] for code in codes},
        **work_left(record.sightings, counted),
    }


def replay(bench: Bench) -> Iterator[Trial]:
    path = bench.options.shop_log
    if not path.is_file():
        print(
            f"The replay of a real shop's log is left out, because there is no {path}."
            f"\nSet SHOP_LOG to Dafna Levy's Production_Data.csv, {shop_log.SOURCE}.\n"
        )
        return
    for variant in ("stretches", "counts"):
        case = Case("replay", "replay", "levy", variant)
        yield bench.in_database(case, partial(judge, path, variant == "counts"))
