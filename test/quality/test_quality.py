"""Fails when plans get clearly worse. Seeds and steps are fixed, and no clock counts.

Another C library or compiler may send a search another way, so each limit lies beyond what other
seeds of the search give.
"""

import os
import random
import unittest

import batch_shop
from database import fresh_database
from suite_floor import between_runs, follow
from suite_mould import against_rules

SEED = int(os.environ.get("SEED", "0"))
FIGURES = []


def tearDownModule():
    print("", *FIGURES, sep="\n")


def database(generations):
    return fresh_database(
        {
            "dfjsp.generations": generations,
            "dfjsp.threads": 1,
            "dfjsp.seed": SEED,
            "dfjsp.time_limit": "5min",
            "dfjsp.event_time_limit": "5min",
        }
    )


def job_shop(shop):
    """Twenty jobs, each of which visits all of ten machines."""
    draw = random.Random(1)
    jobs = [
        " ".join(f"{machine} {draw.randint(1, 99)}" for machine in draw.sample(range(10), 10))
        for _ in range(20)
    ]
    shop.rows("SELECT dfjsp_import_fjsplib(%s)", "\n".join(["20 10", *jobs]))


class Quality(unittest.TestCase):
    def at_most(self, what, value, limit):
        FIGURES.append(f"# {self._testMethodName}: {what} is {value:.4g}, and may be {limit}")
        self.assertLessEqual(value, limit, what)

    def check_floor(self, kind, variant, seeds, limit):
        runs = []
        for seed in seeds:
            with database(6) as shop:
                runs.append(follow(kind, seed, variant, shop, days=30))
        rules = runs[0]["rules"]
        best = min(sum(run["rules"][rule]["tardiness"] for run in runs) for rule in rules)
        self.at_most("the share of the best rule", sum(r["tardiness"] for r in runs) / best, limit)
        for tally, most in (("morning", 0.2), ("breakdown", 0.25), ("off_the_list", 0.17)):
            part, whole = (sum(run["tallies"][tally][i] for run in runs) for i in (0, 1))
            self.at_most(tally, part / whole, most)

    def test_moulds_on_the_floor(self):
        self.check_floor("moulds", "ready", (1, 2, 3), 1.1)

    def test_small_orders_on_the_floor(self):
        self.check_floor("small-orders", "ask", (3,), 0.5)

    def test_scarce_setters_on_the_floor(self):
        self.check_floor("setters", "ask", (1,), 1.5)

    def test_an_unchanged_shop_stays_still(self):
        with database(10) as shop:
            self.at_most("the share reshuffled", between_runs(1, shop)["reshuffled"], 0.05)

    def test_moga_on_the_papers_shop(self):
        hours = []
        for seed in range(SEED, SEED + 5):
            with database(100) as shop:
                shop.set("dfjsp.seed", seed)
                shop.set("dfjsp.algorithm", "moga")
                shop.example("paper_shop")
                shop.rows("UPDATE dfjsp.settings SET selection = 'makespan', max_plans = 1")
                hours.append(shop.run()["hours"])
        self.at_most("the mean makespan", sum(hours) / len(hours), 147)

    def test_tardiness_of_moulds(self):
        with database(100) as shop:
            figures = against_rules(600, 1, "", shop)
        self.at_most("tardiness", figures["tardiness"], 1450)
        self.at_most("the share of the better rule", figures["ratio"], 0.9)

    def test_weighted_tardiness(self):
        with database(50) as shop:
            job_shop(shop)
            shop.rows("""
                UPDATE dfjsp.jobs j
                SET weight = 1 + get_byte(decode(md5(job_id), 'hex'), 0) % 4,
                    due_at = dfjsp_now() + 1.3 * (
                        SELECT sum((SELECT min(duration) FROM dfjsp.operation_machines m
                                    WHERE m.operation_id = o.operation_id))
                        FROM dfjsp.operations o WHERE o.job_id = j.job_id)""")
            shop.rows("UPDATE dfjsp.settings SET selection = 'tardiness'")
            self.at_most("tardiness", shop.run()["tardiness"], 205)

    def test_makespan(self):
        with database(50) as shop:
            job_shop(shop)
            shop.rows("UPDATE dfjsp.settings SET selection = 'makespan'")
            self.at_most("the makespan", shop.run()["hours"], 19.3)

    def test_makespan_with_overlap(self):
        """CP-SAT proves an optimum of 40.29 hours. With whole lots it is 67.24."""
        lots = batch_shop.small(10, 1002)
        with database(50) as shop:
            batch_shop.load(shop, lots)
            self.at_most("the makespan", batch_shop.shortest(shop, lots) / 3600, 41)

    def test_makespan_with_operators(self):
        with database(50) as shop:
            job_shop(shop)
            shop.rows("INSERT INTO dfjsp.resources SELECT generate_series(1, 7)")
            shop.rows("INSERT INTO dfjsp.skills SELECT resource_id, 'any' FROM dfjsp.resources")
            shop.rows("""
                INSERT INTO dfjsp.needs (skill, machine_id)
                SELECT 'any', machine_id FROM dfjsp.machines""")
            shop.rows("UPDATE dfjsp.settings SET selection = 'makespan'")
            self.at_most("the makespan", shop.run()["hours"], 23.4)
