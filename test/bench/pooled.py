"""Instances whose operations also draw on pools, read and judged without the extension."""

import csv
from dataclasses import dataclass
from itertools import accumulate, islice
from pathlib import Path

from catalogue import Entry
from instances import Instance, InvalidPlan, Schedule

PROJECT_SETS = ("j60", "j120")

# instance, best_known. The values are not part of the instances' repository.
VALUES = "rcpsp/best_known.csv"


@dataclass(frozen=True)
class Pooled:
    instance: Instance
    capacities: list[int]
    amounts: list[list[int]]  # by operation, then by pool

    def makespan_of(self, schedule: Schedule) -> int:
        """Raises InvalidPlan unless the schedule keeps every rule."""
        makespan = self.instance.makespan_of(schedule)
        for pool, capacity in enumerate(self.capacities):
            changes = [0] * (makespan + 1)
            for operation, (machine, start) in enumerate(schedule):
                amount = self.amounts[operation][pool]
                changes[start] += amount
                changes[start + self.instance.operations[operation][machine]] -= amount
            for at, used in enumerate(accumulate(changes)):
                if used > capacity:
                    raise InvalidPlan(f"{used} of the {capacity} in pool {pool} are used at {at}")
        return makespan


def with_operators(entry: Entry) -> Pooled:
    """Half as many as the file has machines, rounded up. They are alike, so a schedule that never
    uses more at once can also keep one person on each operation throughout."""
    instance, machines = entry.instance(), int(entry.text().split()[1])
    return Pooled(instance, [(machines + 1) // 2], [[1] for _ in instance.operations])


@dataclass(frozen=True)
class Project:
    """A file of PSPLIB, in Patterson's format."""

    path: Path
    best_known: int

    def pooled(self) -> Pooled:
        """Each activity has a machine to itself, with the activity's number."""
        numbers = map(int, self.path.read_text().split())
        activities, pools = islice(numbers, 2)
        read = Pooled(Instance([], []), list(islice(numbers, pools)), [])
        for activity in range(activities):
            duration, *amounts, successors = islice(numbers, pools + 2)
            read.instance.operations.append({activity: duration})
            read.instance.arcs.extend((activity, n - 1) for n in islice(numbers, successors))
            read.amounts.append(amounts)
        return read


def projects(folder: Path, group: str) -> list[Project]:
    if not (folder / VALUES).exists():
        return []
    files = {path.stem: path for path in (folder / "rcpsp/instances" / group).glob("*.rcp")}
    return [
        Project(files[row["instance"]], int(row["best_known"]))
        for row in csv.DictReader((folder / VALUES).read_text().splitlines())
        if row["instance"] in files
    ]
