"""A generated shop with people and tools. None of its figures come from a real one.

For each 3,000 operations it has 40 machines in eight centres, 60 people on three shifts and 200
tools. The people's skills do not multiply with the size, so a larger shop has more to choose from.
"""

import random
from datetime import datetime, timedelta

from database import NOW, Database

OPERATIONS = 3000
STEPS = 6
SHIFTS = {"early": ("06:00", "14:00"), "late": ("14:00", "22:00"), "night": ("22:00", "06:00")}
FAMILIES = [f"family-{n}" for n in range(6)]

# How much of an operator each machine of a centre takes while it runs.
ATTENTION = {
    "saw": 1,
    "turn": 0.5,
    "mill": 0.5,
    "drill": 1,
    "grind": 1,
    "edm": 0.25,
    "wire": 0,
    "press": 0.5,
}
CENTRES = list(ATTENTION)


def minutes(draw: random.Random, least: int, most: int) -> timedelta:
    return timedelta(minutes=draw.randint(least, most))


class StaffedShop:
    def __init__(self, database: Database, operations: int, seed: int) -> None:
        self.database, self.draw, self.size = database, random.Random(seed), operations
        self.machines = {c: [f"{c}-{n}" for n in range(self.scaled(5))] for c in CENTRES}
        self.operations: list[str] = []

    def scaled(self, count: int) -> int:
        """A small shop still needs some of everything."""
        return max(4, round(count * self.size / OPERATIONS))

    def add_machines(self) -> None:
        """They work round the clock, as far as they are attended."""
        machines = [(key, centre) for centre, keys in self.machines.items() for key in keys]
        self.database.copy("machines (machine_id, work_center)", machines)
        self.database.copy(
            "setups (machine_id, to_family, duration)",
            [(key, to, minutes(self.draw, 15, 60)) for key, _ in machines for to in FAMILIES],
        )

    def add_work(self) -> None:
        draw, now = self.draw, datetime.fromisoformat(NOW)
        jobs, steps, choices = [], [], []
        for job in (f"job-{n}" for n in range(self.size // STEPS)):
            release = now + timedelta(days=max(0, draw.randint(-10, 10)))
            jobs.append((job, release, release + timedelta(days=draw.randint(5, 15))))
            family = draw.choice(FAMILIES)
            for step, centre in enumerate(draw.sample(CENTRES, STEPS), 1):
                key, length = f"{job}/{step}", minutes(draw, 30, 300)
                own_setup = timedelta(minutes=draw.choice((0, 0, 10, 20)))
                self.operations.append(key)
                steps.append((key, job, step, family))
                choices += [
                    (key, machine, length + minutes(draw, 0, 30), own_setup)
                    for machine in draw.sample(self.machines[centre], draw.randint(2, 4))
                ]
        self.database.copy("jobs (job_id, release_at, due_at)", jobs)
        self.database.copy("operations (operation_id, job_id, step, family)", steps)
        self.database.copy(
            "operation_machines (operation_id, machine_id, duration, setup)", choices
        )

    def add_people(self) -> None:
        """A quarter are setters, who know four centres. An operator knows two."""
        copy = self.database.copy
        copy("calendars (calendar_id, time_zone)", [(shift, "Europe/Berlin") for shift in SHIFTS])
        copy(
            "shifts (calendar_id, weekday, starts, ends)",
            [(shift, day, *hours) for shift, hours in SHIFTS.items() for day in range(1, 6)],
        )
        people, skills = [], []
        for trade, count, known in (("setter", 5, 4), ("operator", 15, 2)):
            centres = [c for c in CENTRES if trade == "setter" or ATTENTION[c]]
            for shift in SHIFTS:
                for n in range(self.scaled(count)):
                    key = f"{trade}-{shift}-{n}"
                    people.append((key, shift))
                    skills += [
                        (key, f"{centres[(n * known + k) % len(centres)]} {trade}")
                        for k in range(known)
                    ]
        copy("resources (resource_id, calendar_id)", people)
        copy("skills (resource_id, skill)", skills)
        copy(
            "needs (skill, machine_id, during, amount)",
            [
                (f"{centre} {trade}", key, during, amount)
                for centre, keys in self.machines.items()
                for trade, during, amount in (
                    ("setter", "setup", 1),
                    ("operator", "machining", ATTENTION[centre]),
                )
                for key in keys
                if amount
            ],
        )

    def add_tools(self) -> None:
        """Half of the work needs a fixture, some of which exist twice. A fifth needs pallets."""
        draw, copy = self.draw, self.database.copy
        kinds = [f"fixture kind {n}" for n in range(self.scaled(140))]
        fixtures = [(f"fixture-{n}", kinds[n % len(kinds)]) for n in range(self.scaled(190))]
        pools = [f"pallets-{n}" for n in range(self.scaled(10))]
        copy(
            "resources (resource_id, kind, capacity)",
            [(key, "tool", 1) for key, _ in fixtures] + [(key, "tool", 4) for key in pools],
        )
        copy("skills (resource_id, skill)", fixtures)
        needs = []
        for key in self.operations:
            if draw.random() < 0.5:
                needs.append((draw.choice(kinds), key, "both", 1))
            if draw.random() < 0.2:
                needs.append((draw.choice(pools), key, "machining", draw.randint(1, 3)))
        copy("needs (skill, operation_id, during, amount)", needs)


def load(operations: int, seed: int, with_resources: bool, database: Database) -> None:
    shop = StaffedShop(database, operations, seed)
    shop.add_machines()
    shop.add_work()
    if with_resources:
        shop.add_people()
        shop.add_tools()
