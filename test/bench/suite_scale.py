"""What loading and a run cost besides the search, and what a second thread adds to it."""

import random
import re
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import staffed_shop
import suite_instances
from bench import Bench, Trial
from catalogue import entries
from database import Database
from instances import InvalidPlan
from results import Case, Figures

Loader = Callable[[Database], None]


def mould_shop(operations: int, database: Database) -> None:
    database.example("mould_shop", operations=operations)


def job_shop(operations: int, database: Database) -> None:
    """Each job visits all of 100 machines, in a random order."""
    draw = random.Random(operations)
    jobs = [
        " ".join(f"{machine} {draw.randint(1, 999)}" for machine in draw.sample(range(100), 100))
        for _ in range(max(1, operations // 100))
    ]
    database.rows("SELECT dfjsp_import_fjsplib(%s)", "\n".join([f"{len(jobs)} 100", *jobs]))


def mould_shop_with_history(finished: int, database: Database) -> None:
    """1,000 open operations, after jobs of ten steps that took turns on the machines."""
    mould_shop(1000, database)
    database.rows(
        "INSERT INTO dfjsp.jobs (job_id) SELECT 'old-' || n FROM generate_series(0, %s) n",
        (finished - 1) // 10,
    )
    database.rows(
        """
        WITH history AS (
            INSERT INTO dfjsp.operations
                (operation_id, job_id, step, actual_machine_id, actual_start, actual_end)
            SELECT 'old-' || n, 'old-' || n / 10, 10 - mod(n, 10),
                   machines[1 + mod(n, cardinality(machines))], ended - interval '5 min', ended
            FROM (SELECT array_agg(machine_id) AS machines FROM dfjsp.machines) m,
                 generate_series(0, %s) n,
                 LATERAL (SELECT dfjsp_now() - (n + 1) * interval '5 min' AS ended) e
            RETURNING operation_id, actual_machine_id)
        INSERT INTO dfjsp.operation_machines (operation_id, machine_id, duration)
        SELECT operation_id, actual_machine_id, '5 min' FROM history""",
        finished - 1,
    )


def first_plan(load: Loader, database: Database) -> Figures:
    """With no time to search, a run is its reading, its first plan and its writing."""
    load(database)
    database.reconnect()  # a new process, whose peak of memory is this run's
    elapsed = database.time_run()
    status = database.value("SELECT pg_read_file('/proc/self/status')")
    megabytes = {name: int(size) / 1024 for name, size in re.findall(r"(\w+):\s+(\d+) kB", status)}
    database.check()
    return database.last_run() | {
        "elapsed": elapsed,
        "peak_mb": megabytes["VmHWM"],
        "shared_mb": megabytes["RssShmem"],
    }


def scale(bench: Bench) -> Iterator[Trial]:
    sizes = bench.options.sizes or bench.form([1000, 10_000], [1000, 10_000, 100_000])
    history = bench.options.history or bench.form(100_000, 1_000_000)
    shops: list[tuple[str, int, Callable[[int, Database], None]]] = []
    shops += [("job_shop", size, job_shop) for size in sizes]
    shops += [("mould_shop", size, mould_shop) for size in sizes]
    shops += [("history", history, mould_shop_with_history)]
    for variant, size, load in shops:
        case = Case("scale", "scale", f"{variant}-{size}", variant)
        yield bench.in_database(case, partial(first_plan, partial(load, size)))


def first_staffed_plan(load: Loader, database: Database) -> Figures:
    figures = first_plan(load, database)
    people, tools, bookings = database.rows("""
        SELECT count(*) FILTER (WHERE kind = 'operator'), count(*) FILTER (WHERE kind = 'tool'),
               (SELECT count(*) FROM dfjsp.bookings)
        FROM dfjsp.resources""")[0]
    if people and not bookings:
        raise InvalidPlan("nobody is booked")
    return figures | {"people": people, "tools": tools, "bookings": bookings}


def staffed(bench: Bench) -> Iterator[Trial]:
    """A seed draws the shop too. `bare` is the same shop without its people and tools."""
    sizes = bench.options.sizes or [3000, 30_000]
    for seed, size, variant in product(bench.seeds(1, 3), sizes, ("staffed", "bare")):
        load = partial(staffed_shop.load, size, seed, variant == "staffed")
        case = Case("staffed", "staffed", f"{variant}-{size}", variant, 0, seed)
        yield bench.in_database(case, partial(first_staffed_plan, load))


ORDER_BOOK = """
    SELECT 'order-' || n / 100 AS order_id, 'job-' || n / 10 AS job_id,
           'Part ' || n / 10 AS job_name, 1 + mod(n / 10, 250) AS quantity,
           timestamptz '2027-03-01' + n / 10 * interval '1 min' AS due_at,
           'job-' || nullif(n / 100 * 10, n / 10) AS part_of,
           10 + 10 * mod(n, 10) AS step, 'family-' || mod(n, 13) AS family,
           CASE WHEN mod(n, 4) = 0 THEN 5 END AS send_ahead,
           'machine-' || mod(7 * n, 100) AS machine_id, n / 10000.0 AS duration,
           1 + mod(n, 600) || ' s' AS per_piece, mod(n, 45) || ' min' AS setup
    FROM generate_series(0, {rows} - 1) n ORDER BY md5(n::text)"""


def load_order_book(rows: int, command: str, database: Database) -> Figures:
    """Jobs of ten steps, nine in ten of them parts. Each row is an operation, in a random order."""
    database.rows(f"CREATE TABLE book AS {ORDER_BOOK.format(rows=rows)}")
    columns = database.value("""
        SELECT string_agg(attname, ', ' ORDER BY attnum) FROM pg_attribute
        WHERE attrelid = 'book'::regclass AND attnum > 0""")
    statement = f"INSERT INTO dfjsp.routing ({columns}) TABLE book"
    if command == "copy":
        file = database.value("SELECT quote_literal(current_setting('data_directory') || '/book')")
        database.rows(f"COPY book TO {file} (FORMAT csv)")
        statement = f"COPY dfjsp.routing ({columns}) FROM {file} (FORMAT csv)"

    figures: Figures = {}
    for name in ("elapsed", "again"):
        began = time.perf_counter()
        database.rows(statement)
        figures[name] = time.perf_counter() - began
    if database.value("SELECT count(*) FROM dfjsp.routing") != rows:
        raise InvalidPlan("not all rows were stored")
    return figures


def routing(bench: Bench) -> Iterator[Trial]:
    for rows, command in product(bench.options.sizes or [100_000], ("copy", "insert")):
        case = Case("routing", "routing", f"{command}-{rows}", command)
        yield bench.in_database(case, partial(load_order_book, rows, command))


def moves(load: Loader, count: int, database: Database) -> Figures:
    load(database)
    database.set("dfjsp.threads", count)
    return database.run()


def threads(bench: Bench) -> Iterator[Trial]:
    shops: dict[str, Loader] = {"mould-1000": partial(mould_shop, 1000)}
    for group, name in (("brandimarte", "mk10"), ("dauzere", "10a")):
        for entry in entries(bench.options.benchmarks, group):
            if entry.name == name:
                shops[name] = partial(suite_instances.load, entry=entry)
    for (name, load), seconds, seed, count in product(
        shops.items(), bench.seconds(bench.form(2, 5)), bench.seeds(1, 3), (1, 2)
    ):
        case = Case("threads", "threads", name, f"threads-{count}", seconds, seed)
        yield bench.in_database(case, partial(moves, load, count))
