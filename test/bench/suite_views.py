"""What the planning screen's queries and the report cost on a planned mould shop."""

from collections.abc import Iterator
from functools import partial

from bench import Bench, Trial
from database import Database
from results import Case, Figures

TRIES = 11
REPORT_OPERATIONS = 3000

# A view, the column that it is filtered by, and where that column's values come from.
QUERIES = (
    ("planning_screen", "order_id", "orders"),
    ("job_status", "order_id", "orders"),
    ("work_blocks", "order_id", "orders"),
    ("machine_queue", "machine_id", "machines"),
    ("machine_load", "machine_id", "machines"),
)


def plan_mould_shop(operations: int, database: Database) -> None:
    database.example("mould_shop", operations=operations)
    database.run()
    database.rows("ANALYZE")


def time_views(operations: int, database: Database) -> Figures:
    plan_mould_shop(operations, database)
    figures: Figures = {}
    for view, column, source in QUERIES:
        keys = database.rows(f"SELECT {column} FROM dfjsp.{source} ORDER BY md5({column})")
        figures[f"`{view}` by `{column}`"] = database.median_ms(
            f"SELECT * FROM dfjsp.{view} WHERE {column} = %s", [key for (key,) in keys[:TRIES]]
        )
    return {"ms": figures}


def time_report(database: Database) -> Figures:
    plan_mould_shop(REPORT_OPERATIONS, database)
    query = "SELECT octet_length(dfjsp_report(time_zone => %s))"
    size = database.value(query, "UTC") / 1e6
    name = f"The report, of {size:.1f} MB with {database.last_run()['plans']} plans"
    return {"ms": {name: database.median_ms(query, ["UTC"] * 3)}}


def views(bench: Bench) -> Iterator[Trial]:
    for size in bench.options.sizes or [bench.form(10_000, 100_000)]:
        case = Case("views", "views", f"mould-{size}", "views")
        yield bench.in_database(case, partial(time_views, size))
    case = Case("views", "views", f"mould-{REPORT_OPERATIONS}", "report", 5)
    yield bench.in_database(case, time_report)
