"""How the forecast's dates turn out on the floor, and how long it takes."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from statistics import median

from bench import Bench, Trial
from database import Database
from floor.forecasts import Forecasting, Quoting
from floor.shops import SHOPS
from floor.simulation import Floor
from instances import InvalidPlan
from results import Case, Figures
from suite_floor import SECONDS, limit_events, with_threads

DAYS = 80

# The shops, each with the work centre whose estimates may be wrong.
MISJUDGED = {"moulds": "edm", "small-orders": "turn"}


@dataclass(frozen=True)
class Variant:
    noise: float = 0.3
    way: str = "ready"
    estimated: float = 1
    quote_every: int = 0


QUICK_VARIANTS = {
    "noise-0.3": Variant(),
    "noise-0.5": Variant(noise=0.5),
    "low-estimates": Variant(estimated=0.75),
    "quotes": Variant(quote_every=1),
}
VARIANTS = QUICK_VARIANTS | {
    "noise-0.15": Variant(noise=0.15),
    "ask": Variant(way="ask"),
    "some-quotes": Variant(quote_every=4),
}


def follow(kind: str, seed: int, days: int, variant: Variant, database: Database) -> Figures:
    began = time.perf_counter()
    limit_events(database)
    shop = SHOPS[kind](seed, days)
    for machine in shop.machines.values():
        if machine.key.startswith(f"{MISJUDGED[kind]}-"):
            machine.estimated = variant.estimated
    policy = (
        Quoting(database, shop, variant.way, variant.quote_every)
        if variant.quote_every
        else Forecasting(database, shop, variant.way)
    )
    floor = Floor(shop, seed, variant.noise)
    floor.work(policy)
    return floor.outcome() | {
        "quotations" if variant.quote_every else "forecasts": policy.outcome(),
        "calls": len(policy.call_seconds),
        "call_seconds": sum(policy.call_seconds),
        "elapsed": time.perf_counter() - began,
    }


def forecast(bench: Bench) -> Iterator[Trial]:
    """A seed draws the orders, the true durations and the breakdowns."""
    days = bench.options.days or DAYS
    names = bench.options.variants or list(bench.form(QUICK_VARIANTS, VARIANTS))
    for seed, seconds, name, kind in product(
        bench.seeds(4, 12), bench.seconds(SECONDS), names, MISJUDGED
    ):
        if name in VARIANTS:
            case = Case("forecast", f"{days} days", kind, name, seconds, seed)
            measure = partial(follow, kind, seed, days, VARIANTS[name])
            yield with_threads(bench, seconds).in_database(case, measure)


def add_history(copies: int, database: Database) -> None:
    """The order book was worked as planned before, again and again, whole weeks earlier."""
    database.rows(
        """CREATE TEMP TABLE past AS
           SELECT 'old-' || n || '-' AS prefix, n * weeks * interval '168 hours' AS ago
           FROM generate_series(1, %s) n,
                (SELECT ceil(extract(epoch FROM max(proposed_end) - dfjsp_now()) / 604800) AS weeks
                 FROM dfjsp.operations) w""",
        copies,
    )
    database.rows("""
        INSERT INTO dfjsp.orders (order_id) SELECT prefix || order_id FROM dfjsp.orders, past;
        INSERT INTO dfjsp.jobs (job_id, order_id, release_at, due_at)
        SELECT prefix || job_id, prefix || order_id, release_at - ago, due_at - ago
        FROM dfjsp.jobs, past;
        INSERT INTO dfjsp.operations (
            operation_id, job_id, step, family, fitting,
            actual_machine_id, actual_start, actual_machine_end, actual_end)
        SELECT prefix || operation_id, prefix || job_id, step, family, fitting, proposed_machine_id,
               proposed_start - ago, proposed_machine_end - ago, proposed_end - ago
        FROM dfjsp.operations, past;
        INSERT INTO dfjsp.operation_machines (operation_id, machine_id, duration)
        SELECT prefix || operation_id, machine_id, duration FROM dfjsp.operation_machines, past;
        ANALYZE""")


def time_forecast(operations: int, database: Database) -> Figures:
    database.example("mould_shop", operations=operations)
    database.time_run()
    add_history(3, database)
    database.time_run("periodic")
    database.reconnect()
    database.set("dfjsp.time_limit", "10min")
    figures: Figures = {}
    times = []
    for _ in range(3):
        began = time.perf_counter()
        figures["jobs"] = database.value("SELECT count(safe_end) FROM dfjsp_forecast()")
        times.append(time.perf_counter() - began)
    figures["operations"], figures["finished"], planned = database.rows("""
        SELECT count(*) - count(actual_end), count(actual_end),
               count(DISTINCT job_id) FILTER (WHERE actual_end IS NULL)
        FROM dfjsp.operations""")[0]
    if figures["jobs"] != planned:
        raise InvalidPlan(f"{figures['jobs']} of {planned} jobs have a forecast")
    return figures | {"elapsed": times[0], "again": median(times[1:])}


def forecast_time(bench: Bench) -> Iterator[Trial]:
    for size, seconds in product(bench.options.sizes or [1000, 10_000], bench.seconds(1)):
        case = Case("forecast-time", "forecast-time", f"mould-{size}", "", seconds)
        yield bench.in_database(case, partial(time_forecast, size))
