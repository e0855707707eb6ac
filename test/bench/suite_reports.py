"""The time of a report from the floor, with a long history of reports stored."""

import time
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial
from statistics import median, quantiles

from bench import Bench, Trial
from database import Database
from instances import InvalidPlan
from results import Case, Figures

MACHINES = 20
OPEN_OPERATIONS = 1000
STEPS = 5
LIFE = ("start", "progress", "pause", "resume", "finish")

# One operation has a long life of its own: this many pauses, with ten counts before each.
PAUSES = 100

HISTORY_TABLES = (
    "dfjsp.jobs",
    "dfjsp.operations",
    "dfjsp.operation_machines",
    "dfjsp.reports",
    "dfjsp_internal.stints",
)


class Terminal:
    """Sends a report a minute, each in a transaction of its own, and times them."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self.now: datetime = database.value("SELECT dfjsp_now()")
        self.pieces: dict[str, int] = defaultdict(int)
        self.milliseconds: dict[str, list[float]] = defaultdict(list)

    def send(self, kind: str, operation: str) -> None:
        self.now += timedelta(minutes=1)
        self.database.set("dfjsp.now", self.now)
        self.pieces[operation] += kind == "progress"
        arguments = (operation, self.pieces[operation]) if kind == "progress" else (operation,)
        call = f"SELECT dfjsp_{kind}({', '.join(['%s'] * len(arguments))})"
        began = time.perf_counter()
        self.database.rows(call, *arguments)
        self.milliseconds[kind].append(1000 * (time.perf_counter() - began))


def add_jobs(database: Database, prefix: str, jobs: int) -> list[str]:
    """The keys of their operations, in the order of the plan."""
    database.rows(
        """INSERT INTO dfjsp.routing (job_id, step, machine_id, quantity, per_piece)
           SELECT %s || job, step, 'm' || mod(job + 7 * step, %s), 2000, '2 seconds'
           FROM generate_series(1, %s::integer) job, generate_series(1, %s::integer) step""",
        *(prefix, MACHINES, jobs, STEPS),
    )
    database.time_run("manual")
    planned = database.rows("""
        SELECT operation_id FROM dfjsp.operations WHERE actual_start IS NULL
        ORDER BY proposed_start, 1""")
    return [key for (key,) in planned]


def repeat_the_past(database: Database, copies: int, length: timedelta) -> None:
    """Copies all work, its reports and its stints further and further back, under new keys."""

    def in_copy(column: str, is_time: bool) -> str:
        if column in ("job_id", "operation_id"):
            return f"'old-' || n || '-' || {column}"
        return f"{column} - n * interval '{length.total_seconds()} s'" if is_time else column

    database.set("session_replication_role", "replica")  # the rows are as the triggers left them
    for table in HISTORY_TABLES:
        columns = {
            name: in_copy(name, is_time)
            for name, is_time in database.rows(
                """SELECT attname, atttypid = 'timestamptz'::regtype FROM pg_attribute
                   WHERE attrelid = %s::regclass AND attnum > 0 AND NOT attisdropped
                     AND attidentity = ''""",
                table,
            )
        }
        database.rows(f"""
            INSERT INTO {table} ({", ".join(columns)}) SELECT {", ".join(columns.values())}
            FROM generate_series({copies}, 1, -1) n, {table}""")
    database.set("session_replication_role", "origin")


def make_history(database: Database, reports: int) -> None:
    """One job for each machine is reported through the functions, and then copied."""
    terminal = Terminal(database)
    began, operations = terminal.now, add_jobs(database, "done-", MACHINES)
    for operation in operations:
        for kind in LIFE:
            terminal.send(kind, operation)
    database.time_run("manual")
    copies = -(-reports // (len(operations) * len(LIFE))) - 1
    repeat_the_past(database, copies, terminal.now - began)


def timed(database: Database, reports: list[tuple[str, str]]) -> Figures:
    """The times of these reports, for each kind of which there are enough for a percentile."""
    stored = database.value("SELECT count(*) FROM dfjsp.reports")
    terminal = Terminal(database)
    for kind, operation in reports:
        terminal.send(kind, operation)
    if database.value("SELECT count(*) FROM dfjsp.reports") != stored + len(reports):
        raise InvalidPlan("not every report was kept")
    return {
        kind: {"calls": len(ms), "median_ms": median(ms), "p99_ms": quantiles(ms, n=100)[-1]}
        for kind, ms in terminal.milliseconds.items()
        if len(ms) >= 100
    }


def report_times(history: int, database: Database) -> Figures:
    make_history(database, history)
    *operations, last = add_jobs(database, "open-", OPEN_OPERATIONS // STEPS)
    database.rows("ANALYZE")
    stored = database.value("SELECT count(*) FROM dfjsp.reports")
    ordinary = timed(database, [(kind, key) for key in operations for kind in LIFE])
    kinds = ["start", *(["progress"] * 10 + ["pause", "resume"]) * PAUSES]
    long_life = timed(database, [(kind, last) for kind in kinds])
    database.run("manual")
    return {"stored": stored, "lives": {len(LIFE): ordinary, len(kinds): long_life}}


def reports(bench: Bench) -> Iterator[Trial]:
    history = bench.options.history or 1_000_000
    case = Case("reports", "reports", f"history-{history}")
    yield bench.in_database(case, partial(report_times, history))
