"""Weighted tardiness on Lawrence's instances, by dfjsp and by the peer."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import peer
import weighted
from bench import Bench, Trial
from database import Database
from instances import InvalidPlan
from results import Case, Figures
from suite_instances import applied_schedule
from weighted import WeightedEntry

QUICK_SAMPLE = 7  # every seventh, which alternates between the two factors


def ours(entry: WeightedEntry, database: Database) -> Figures:
    database.rows("SELECT dfjsp_import_fjsplib(%s, unit => '1 minute')", entry.path.read_text())
    keys = database.rows("SELECT job_id FROM dfjsp.jobs ORDER BY substr(job_id, 2)::integer")
    for (key,), job in zip(keys, entry.jobs(), strict=True):
        database.rows(
            """UPDATE dfjsp.jobs SET weight = %s, due_at = dfjsp_now() + make_interval(mins => %s)
               WHERE job_id = %s""",
            job.weight,
            job.due,
            key,
        )
    database.rows("UPDATE dfjsp.settings SET objectives = '{tardiness}', selection = 'tardiness'")
    figures = database.run()
    tardiness = entry.tardiness_of(applied_schedule(database))
    if tardiness != round(60 * figures["tardiness"]):
        raise InvalidPlan(f"tardiness is {tardiness}, not {60 * figures['tardiness']}")
    return {"tardiness": tardiness, "best_known": entry.best_known, "elapsed": figures["elapsed"]}


def tardiness(bench: Bench) -> Iterator[Trial]:
    options = bench.options
    entries = weighted.entries(options.benchmarks)
    chosen = entries if options.full or options.instances else entries[::QUICK_SAMPLE]
    for seed, seconds, entry in product(bench.seeds(), bench.seconds(5), chosen):
        case = Case("tardiness", "lawrence", entry.name, "dfjsp", seconds, seed)
        yield bench.in_database(case, partial(ours, entry))
        limit = options.peer_seconds or seconds
        case = Case("tardiness", "lawrence", entry.name, "cp-sat", limit, seed)
        yield Trial(case, partial(peer.solve_weighted, entry, limit, options.threads, seed))
