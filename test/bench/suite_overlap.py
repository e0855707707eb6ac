"""What sending pieces ahead gains in a batch shop, and how near small plans are to the optimum."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from statistics import mean

import batch_shop
import peer_batches
from batch_shop import Lot
from bench import Bench, Trial
from database import Database
from instances import InvalidPlan
from results import Case, Figures

HOUR = 3600
LOTS = 60

# The days over which the lots arrive, so that either shop is busy but keeps up, and the days that
# a due date allows for nights and weekends.
DATES = {"round-the-clock": (7, 0), "shifts": (26, 2.5)}

# CP-SAT is the yardstick here and no rival. Only with this many workers does it work on its bound.
PROVERS = 8


def gain(lots: list[Lot], shifts: bool, database: Database) -> Figures:
    """Lead time and lateness are of a run at default settings. A second run is for makespan."""
    batch_shop.load(database, lots, shifts)
    figures = database.run()
    ends = [places[-1].end for places in batch_shop.applied_plan(database, lots)]
    return figures | {
        "lead_hours": mean(end - lot.release for end, lot in zip(ends, lots, strict=True)) / HOUR,
        "shortest_hours": batch_shop.shortest(database, lots) / HOUR,
    }


def overlap(bench: Bench) -> Iterator[Trial]:
    """A seed draws the shop too. `whole` is the same shop without `send_ahead`."""
    for seed, seconds, (name, days) in product(bench.seeds(2, 5), bench.seconds(2), DATES.items()):
        lots = batch_shop.dated(LOTS, *days, seed)
        for variant, sent in (("whole", batch_shop.moved_whole(lots)), ("ahead", lots)):
            case = Case("overlap", "overlap", name, variant, seconds, seed)
            yield bench.in_database(case, partial(gain, sent, name == "shifts"))


def beside_the_optimum(bench: Bench, lots: list[Lot], seed: int, database: Database) -> Figures:
    batch_shop.load(database, lots)
    makespan = batch_shop.shortest(database, lots)
    proof = peer_batches.solve(lots, bench.options.peer_seconds or 30, PROVERS, seed)
    if makespan < proof["bound"]:
        raise InvalidPlan(f"the plan ends at {makespan}, before the bound of {proof['bound']}")
    return database.last_run() | proof | {"makespan": makespan}


def optimum(bench: Bench) -> Iterator[Trial]:
    for count, seed, seconds in product((4, 6, 8, 10), bench.seeds(3, 12), bench.seconds(1)):
        case = Case("optimum", "optimum", f"lots-{count}", "", seconds, seed)
        lots = batch_shop.small(count, 100 * count + seed)
        yield bench.in_database(case, partial(beside_the_optimum, bench, lots, seed))
