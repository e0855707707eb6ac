"""Public instances with pools of tools or with operators, by dfjsp and by the peer."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import timedelta
from functools import partial
from itertools import product

import peer_pooled
from bench import Bench, Trial
from catalogue import Entry
from database import Database
from instances import InvalidPlan, Schedule
from pooled import PROJECT_SETS, Pooled, projects, with_operators
from results import Case, Figures
from suite_instances import applied_schedule, load

# Every third project. How scarce the pools are repeats after four in j60, and after five in j120.
QUICK_SAMPLE = 3

OPERATOR_SETS = ("brandimarte", "lawrence")


def shortest(pooled: Pooled, read: Callable[[Database], Schedule], database: Database) -> Figures:
    database.rows("UPDATE dfjsp.settings SET objectives = '{makespan}', selection = 'makespan'")
    figures = database.run()
    makespan = pooled.makespan_of(read(database))
    if makespan != round(60 * figures["hours"]):
        raise InvalidPlan(f"the plan ends at {makespan}, not at {60 * figures['hours']}")
    return figures | {"makespan": makespan}


def project_schedule(database: Database) -> Schedule:
    return database.rows("""
        SELECT operation_id::integer,
               floor(extract(epoch FROM proposed_start - dfjsp_now()) / 60)::integer
        FROM dfjsp.operations ORDER BY 1""")


def plan_project(pooled: Pooled, database: Database) -> Figures:
    """An activity is a job on a subcontractor, and a pool is a tool."""
    activities = list(enumerate(pooled.instance.operations))
    database.copy("machines (machine_id, kind)", [("site", "subcontractor")])
    database.copy("jobs (job_id)", [(n,) for n, _ in activities])
    database.copy("operations (operation_id, job_id, step)", [(n, n, 1) for n, _ in activities])
    database.copy(
        "operation_machines (operation_id, machine_id, duration)",
        [(n, "site", timedelta(minutes=choices[n])) for n, choices in activities],
    )
    database.copy("precedences (before_id, after_id)", pooled.instance.arcs)
    database.copy(
        "resources (resource_id, kind, capacity)",
        [(f"pool-{pool}", "tool", capacity) for pool, capacity in enumerate(pooled.capacities)],
    )
    database.copy(
        "needs (skill, operation_id, amount)",
        [
            (f"pool-{pool}", n, amount)
            for n, amounts in enumerate(pooled.amounts)
            for pool, amount in enumerate(amounts)
            if amount
        ],
    )
    return shortest(pooled, project_schedule, database)


def plan_with_operators(entry: Entry, pooled: Pooled, database: Database) -> Figures:
    load(database, entry)
    people = [f"operator-{n + 1}" for n in range(pooled.capacities[0])]
    database.copy("resources (resource_id)", [(person,) for person in people])
    database.copy("skills (resource_id, skill)", [(person, "operator") for person in people])
    database.rows("""
        INSERT INTO dfjsp.needs (skill, machine_id, during)
        SELECT 'operator', machine_id, 'machining' FROM dfjsp.machines""")
    return shortest(pooled, applied_schedule, database)


def beside_the_peer(
    bench: Bench, case: Case, pooled: Pooled, ours: Callable[[Database], Figures], known: Figures
) -> Iterator[Trial]:
    """Both results also hold the figures that are `known` of the instance."""
    yield bench.in_database(case, lambda database: ours(database) | known)
    seconds, threads = bench.options.peer_seconds or case.seconds, bench.options.threads
    yield Trial(
        replace(case, variant="peer", seconds=seconds),
        lambda: peer_pooled.solve(pooled, seconds, threads, case.seed) | known,
    )


def pools(bench: Bench) -> Iterator[Trial]:
    for seed, seconds, group in product(bench.seeds(), bench.seconds(5), PROJECT_SETS):
        found = projects(bench.options.benchmarks, group)
        for project in found if bench.whole else found[::QUICK_SAMPLE]:
            case = Case("pools", group, project.path.stem, "dfjsp", seconds, seed)
            pooled, known = project.pooled(), {"best_known": project.best_known}
            yield from beside_the_peer(bench, case, pooled, partial(plan_project, pooled), known)


def operators(bench: Bench) -> Iterator[Trial]:
    for seed, seconds, entry in product(
        bench.seeds(), bench.seconds(10), bench.entries(OPERATOR_SETS)
    ):
        case = Case("operators", entry.group, entry.name, "dfjsp", seconds, seed)
        pooled = with_operators(entry)
        ours = partial(plan_with_operators, entry, pooled)
        yield from beside_the_peer(bench, case, pooled, ours, {})
