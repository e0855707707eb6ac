"""What happens to a shop that follows dfjsp for two months, and under each dispatch rule."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import product
from statistics import median

from bench import Bench, Trial
from database import Database
from floor.follow import Following
from floor.lists import read_lists, reshuffled
from floor.model import DAY
from floor.rules import rules_for
from floor.shops import SHOPS
from floor.simulation import Floor
from results import Case, Figures

DAYS = 60
SECONDS = 0.4

# How the machines choose, and what differs from a fresh install.
VARIANTS = {
    "ask": ("ask", ""),
    "ready": ("ready", ""),
    "head": ("head", ""),
    "released": ("ready", "max_delayed = NULL, reshuffling_weight = 0, risk_weight = 0"),
} | {f"calm-{weight}": ("ask", f"reshuffling_weight = {weight}") for weight in (0, 1, 10, 30)}


@cache
def under_rules(kind: str, seed: int, days: int) -> dict[str, dict[str, float]]:
    outcomes = {}
    for name, rule in rules_for(SHOPS[kind](seed, days)).items():
        floor = Floor(SHOPS[kind](seed, days), seed)
        floor.work(rule)
        outcomes[name] = floor.outcome()
    return outcomes


def limit_events(database: Database) -> None:
    """An event gets no longer than a morning does."""
    database.rows("SELECT dfjsp_now()")  # loads the library, and with it the parameters
    database.rows("""
        SELECT set_config('dfjsp.event_time_limit', min(setting::integer)::text, false)
        FROM pg_settings WHERE name IN ('dfjsp.time_limit', 'dfjsp.event_time_limit')""")


def with_threads(bench: Bench, seconds: float) -> Bench:
    """The standard figure is of one thread. Longer limits take the benchmark's."""
    return Bench(replace(bench.options, threads=1)) if seconds <= SECONDS else bench


def follow(kind: str, seed: int, variant: str, database: Database, days: int = DAYS) -> Figures:
    limit_events(database)
    way, settings = VARIANTS[variant]
    if settings:
        database.rows(f"UPDATE dfjsp.settings SET {settings}")
    floor = Floor(SHOPS[kind](seed, days), seed)
    following = Following(database, floor.shop, way)
    floor.work(following)
    rules = under_rules(kind, seed, days)
    return floor.outcome() | {"rules": rules, "tallies": following.all_tallies()}


def floor(bench: Bench) -> Iterator[Trial]:
    """A seed draws the orders, the true durations and the breakdowns."""
    variants = bench.options.variants or bench.form(["ask", "ready"], list(VARIANTS))
    for seed, seconds, variant, kind in product(
        bench.seeds(12, 12), bench.seconds(SECONDS), variants, SHOPS
    ):
        if variant in VARIANTS:
            case = Case("floor", "floor", kind, variant, seconds, seed)
            measure = partial(follow, kind, seed, variant)
            yield with_threads(bench, seconds).in_database(case, measure)


def between_runs(seed: int, database: Database) -> Figures:
    """A second run on an unchanged, late shop. Then a day is worked as planned, and it is asked."""
    database.example("mould_shop", operations=1000, seed=seed)
    first = database.run()
    old = read_lists(database)
    second = database.run("manual")
    moved, listed = reshuffled(old, read_lists(database), 2 * DAY)

    database.set("dfjsp.now", database.value("SELECT dfjsp_now() + interval '26 hours'"))
    database.rows("""
        UPDATE dfjsp.operations
        SET actual_start = proposed_start,
            actual_machine_end = CASE WHEN proposed_machine_end <= dfjsp_now()
                                      THEN proposed_machine_end END
        WHERE proposed_start < dfjsp_now()""")
    database.rows("ANALYZE")
    machines = [key for (key,) in database.rows("SELECT machine_id FROM dfjsp.machines")]
    next_ms = max(database.median_ms("SELECT * FROM dfjsp_next(%s)", [m] * 5) for m in machines)
    refresh_ms = []
    for _ in range(5):
        database.set("dfjsp.now", database.value("SELECT dfjsp_now() + interval '1 hour'"))
        refresh_ms.append(1000 * database.time_run("refresh"))
    database.check()
    return {
        "tardiness": first["tardiness"],
        "second_tardiness": second["tardiness"],
        "reshuffled": moved / listed,
        "next_ms": next_ms,
        "refresh_ms": median(refresh_ms),
    }


def still(bench: Bench) -> Iterator[Trial]:
    for seed, seconds in product(bench.seeds(2, 5), bench.seconds(5)):
        case = Case("still", "still", "mould-1000", "", seconds, seed)
        yield bench.in_database(case, partial(between_runs, seed))
