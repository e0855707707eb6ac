"""An unstarted shop as its tables hold it, for the methods that dfjsp is compared with.

It has what the benchmark's shops use, and no pins, holds, breakdowns or overtime. Times are
seconds from now.
"""

import json
from dataclasses import asdict, dataclass, field
from itertools import pairwise

import working_time
from database import Database
from working_time import Calendar


@dataclass(frozen=True)
class Machine:
    kind: str
    calendar: Calendar
    setups: dict[tuple[str | None, str], int] = field(default_factory=dict)

    def setup(self, last: str | None, family: str | None) -> int:
        if family is None:
            return 0
        from_any = 0 if last == family else self.setups.get((None, family), 0)
        return self.setups.get((last, family), from_any)


@dataclass(frozen=True)
class Operation:
    job: str
    order: str
    release: int
    due: int | None  # the job's, else the latest in its order
    fitting: int
    transfer: int
    family: str | None
    previous_start: int | None
    choices: dict[str, int] = field(default_factory=dict)
    followers: list[tuple[str, int]] = field(default_factory=list)  # (operation, lag)


@dataclass(frozen=True)
class Shop:
    machines: dict[str, Machine]
    operations: dict[str, Operation]


@dataclass
class Placement:
    machine: str
    setup_start: int | None
    start: int
    machine_end: int
    end: int
    fitter: str | None = None
    fitting_start: int | None = None


def seconds(length: str) -> str:
    return f"extract(epoch FROM {length})::bigint"


def instant(column: str) -> str:
    return seconds(f"{column} - dfjsp_now()")


def read_machines(database: Database) -> dict[str, Machine]:
    now = database.value("SELECT dfjsp_now()")
    calendars = {None: working_time.ROUND_THE_CLOCK}
    for key, zone in database.rows("SELECT calendar_id, time_zone FROM dfjsp.calendars"):
        shifts = database.rows(
            "SELECT weekday, starts, ends FROM dfjsp.shifts WHERE calendar_id = %s", key
        )
        holidays = database.rows(
            f"""SELECT {instant("starts_at")}, {instant("ends_at")}
                FROM dfjsp.calendar_exceptions WHERE calendar_id = %s AND NOT working""",
            key,
        )
        calendars[key] = working_time.weekly(now, zone, shifts, holidays)
    machines = {
        key: Machine(kind, calendars[calendar])
        for key, kind, calendar in database.rows(
            "SELECT machine_id, kind, calendar_id FROM dfjsp.machines ORDER BY 1"
        )
    }
    for key, last, family, duration in database.rows(
        f"SELECT machine_id, from_family, to_family, {seconds('duration')} FROM dfjsp.setups"
    ):
        machines[key].setups[last, family] = duration
    return machines


def read(database: Database) -> Shop:
    rows = database.rows(f"""
        SELECT operation_id, job_id, coalesce(order_id, job_id),
               greatest(0, {instant("greatest(j.release_at, o.release_at)")}),
               {instant("coalesce(due_at, max(due_at) OVER whole_order)")},
               {seconds("fitting")}, {seconds("transfer")}, family, {instant("proposed_start")}
        FROM dfjsp.operations o JOIN dfjsp.jobs j USING (job_id)
        WINDOW whole_order AS (PARTITION BY coalesce(order_id, job_id))
        ORDER BY job_id, step""")
    operations = {key: Operation(*values) for key, *values in rows}
    for (_, first), (key, second) in pairwise(operations.items()):
        if first.job == second.job:
            first.followers.append((key, first.transfer))
    for before, after, lag in database.rows(
        f"SELECT before_id, after_id, {seconds('lag')} FROM dfjsp.precedences ORDER BY 1, 2"
    ):
        operations[before].followers.append((after, lag))
    for key, machine, duration in database.rows(
        f"""SELECT operation_id, machine_id, {seconds("duration")}
            FROM dfjsp.operation_machines ORDER BY 1, 2"""
    ):
        operations[key].choices[machine] = duration
    return Shop(read_machines(database), operations)


def write_plan(database: Database, plan: dict[str, Placement]) -> None:
    database.rows(
        """
        UPDATE dfjsp.operations o
        SET proposed_machine_id = p.machine, proposed_fitter_id = p.fitter,
            proposed_setup_start = now + p.setup_start, proposed_start = now + p.start,
            proposed_machine_end = now + p.machine_end,
            proposed_fitting_start = now + p.fitting_start, proposed_end = now + p."end"
        FROM dfjsp_now() now, json_to_recordset(%s::json) p (
            key text, machine text, fitter text, setup_start interval, start interval,
            machine_end interval, fitting_start interval, "end" interval)
        WHERE o.operation_id = p.key""",
        json.dumps([asdict(placement) | {"key": key} for key, placement in plan.items()]),
    )
