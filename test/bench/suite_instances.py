"""The suites on public instances: makespan, objectives, large, and the peer on the same files."""

import random
from collections.abc import Iterator
from functools import partial
from itertools import product

import peer
import records
import shop
from bench import Bench, Trial
from catalogue import LARGE_SETS, SMALL_SETS, Entry
from database import Database
from dispatch import dispatch
from instances import InvalidPlan, Schedule
from results import Case, Figures


def load(database: Database, entry: Entry) -> None:
    database.rows("SELECT dfjsp_import_fjsplib(%s, unit => '1 minute')", entry.text())


def applied_schedule(database: Database) -> Schedule:
    rows = database.rows("""
        SELECT substr(proposed_machine_id, 2)::integer,
               floor(extract(epoch FROM proposed_start - dfjsp_now()) / 60)::integer
        FROM dfjsp.operations
        ORDER BY substring(name FROM '[0-9]+')::integer, substr(job_id, 2)::integer, step""")
    return [(machine, start) for machine, start in rows]


def judge_shortest_plan(database: Database, entry: Entry) -> Figures:
    """The last run's plan of least makespan, judged against the file itself."""
    plan_id, selected, claimed = database.rows("""
        SELECT plan_id, selected, extract(epoch FROM makespan) / 60
        FROM dfjsp.pareto ORDER BY makespan, selected DESC LIMIT 1""")[0]
    if not selected:
        database.rows("SELECT dfjsp_apply(%s)", plan_id)
        database.check()
    schedule = applied_schedule(database)
    makespan = entry.instance().makespan_of(schedule)
    if makespan != claimed:
        raise InvalidPlan(f"the plan ends at {makespan}, not at {claimed}")
    records.keep_if_record(entry, schedule, makespan)
    return {"makespan": makespan, "best_known": entry.best_known}


def makespan_only(entry: Entry, database: Database) -> Figures:
    load(database, entry)
    database.rows("UPDATE dfjsp.settings SET objectives = '{makespan}', selection = 'makespan'")
    return database.run() | judge_shortest_plan(database, entry)


def add_previous_plan_and_due_dates(database: Database, seed: str) -> None:
    """The previous plan is that of the rule "most work remaining", which is least slack without
    due dates. Each job is then due at a random point in the second half of that plan."""
    plan = dispatch(shop.read(database), "least slack")
    shop.write_plan(database, plan)
    database.check()
    minutes = max(placement.end for placement in plan.values()) // 60
    draw = random.Random(seed)
    for (job,) in database.rows("SELECT job_id FROM dfjsp.jobs ORDER BY substr(job_id, 2)::int"):
        database.rows(
            "UPDATE dfjsp.jobs SET due_at = dfjsp_now() + make_interval(mins => %s) "
            "WHERE job_id = %s",
            draw.randint(minutes // 2, minutes),
            job,
        )


def all_objectives(entry: Entry, variant: str, database: Database) -> Figures:
    if variant == "released":
        database.rows("INSERT INTO dfjsp.settings DEFAULT VALUES")
    load(database, entry)
    if variant != "plain":
        add_previous_plan_and_due_dates(database, entry.name)
    return database.run("manual") | judge_shortest_plan(database, entry)


def makespan(bench: Bench) -> Iterator[Trial]:
    limits = bench.seconds(*bench.form((1, 10), (0.3, 1, 10)))
    for seed, entry, seconds in product(bench.seeds(), bench.entries(SMALL_SETS), limits):
        case = Case("makespan", entry.group, entry.name, "", seconds, seed)
        yield bench.in_database(case, partial(makespan_only, entry))


def objectives(bench: Bench) -> Iterator[Trial]:
    limits = bench.seconds(bench.form(1, 10))
    for seed, entry, seconds, variant in product(
        bench.seeds(), bench.entries(SMALL_SETS), limits, ("plain", "dated", "released")
    ):
        case = Case("objectives", entry.group, entry.name, variant, seconds, seed)
        yield bench.in_database(case, partial(all_objectives, entry, variant))


def large(bench: Bench) -> Iterator[Trial]:
    for seed, entry in product(bench.seeds(), bench.entries(LARGE_SETS)):
        for seconds in bench.seconds(LARGE_SETS[entry.group].seconds):
            case = Case("large", entry.group, entry.name, "", seconds, seed)
            yield bench.in_database(case, partial(makespan_only, entry))


def cp_sat(bench: Bench) -> Iterator[Trial]:
    groups = SMALL_SETS | LARGE_SETS
    for seed, entry in product(bench.seeds(), bench.entries(groups)):
        standard = bench.form(10, 60) if entry.group in SMALL_SETS else groups[entry.group].seconds
        seconds = bench.options.peer_seconds or standard
        case = Case("peer", entry.group, entry.name, "", seconds, seed)
        yield Trial(case, partial(peer.solve, entry, seconds, bench.options.threads, seed))
