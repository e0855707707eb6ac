"""The generated mould shop at default settings, against the better of two dispatch rules."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import shop
from bench import Bench, Trial
from database import Database
from dispatch import RULES, dispatch
from instances import InvalidPlan
from results import Case, Figures


def lateness(database: Database) -> Figures:
    """Of the plan in the tables, whoever made it."""
    hours, late, moulds = database.rows("""
        SELECT sum(greatest(0, extract(epoch FROM lateness) / 3600))::float8,
               count(*) FILTER (WHERE lateness > '0'), count(*)
        FROM (SELECT max(proposed_end) - due_at AS lateness
              FROM dfjsp.jobs JOIN dfjsp.operations USING (job_id)
              WHERE due_at IS NOT NULL GROUP BY job_id) j""")[0]
    return {"tardiness": hours, "late_jobs": late, "moulds": moulds}


def against_rules(operations: int, seed: int, variant: str, database: Database) -> Figures:
    if variant == "released":
        database.rows("INSERT INTO dfjsp.settings DEFAULT VALUES")
    database.example("mould_shop", operations=operations, seed=seed)
    unplanned = shop.read(database)

    # The scheduler goes first, so that it cannot start from a rule's plan.
    figures = database.run()
    ours = lateness(database)
    if abs(ours["tardiness"] - figures["tardiness"]) > 1e-3:
        raise InvalidPlan(f"tardiness is {ours['tardiness']} h, not {figures['tardiness']} h")

    rules = {}
    for rule in RULES:
        shop.write_plan(database, dispatch(unplanned, rule))
        database.check()
        rules[rule] = lateness(database)
    better = min(rule["tardiness"] for rule in rules.values())
    return (
        figures | ours | {"rules": rules, "ratio": ours["tardiness"] / better if better else None}
    )


def mould(bench: Bench) -> Iterator[Trial]:
    """A seed draws the shop as well as the search."""
    variants = ["", "released"] if "released" in bench.options.variants else [""]
    for size, seconds, seed, variant in product(
        bench.options.sizes or (1000, 3000), bench.seconds(1, 5), bench.seeds(1, 5), variants
    ):
        case = Case("mould", "mould", f"mould-{size}", variant, seconds, seed)
        yield bench.in_database(case, partial(against_rules, size, seed, variant))
