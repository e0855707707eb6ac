"""Lawrence's job shops with the due dates and weights of Singer and Pinedo (1998)."""

import csv
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import instances
from catalogue import FOLDERS
from instances import Instance, Schedule

# instance, factor, best_known. The values are not part of the instances' repository.
VALUES = "jobshop/solutions/weighted_tardiness.csv"


@dataclass(frozen=True)
class Job:
    last: int  # its last operation
    due: int
    weight: int


@dataclass(frozen=True)
class WeightedEntry:
    path: Path
    factor: Decimal
    best_known: int

    @property
    def name(self) -> str:
        return f"{self.path.stem}-{self.factor}"

    def instance(self) -> Instance:
        return instances.parse(self.path.read_text(), "classic")

    def jobs(self) -> list[Job]:
        """A job is due at `factor` times its work. The first fifth weigh 4, and the last 1."""
        instance = self.instance()
        continued = {before for before, _ in instance.arcs}
        lasts = [o for o in range(len(instance.operations)) if o not in continued]
        fifth, jobs = len(lasts) // 5, []
        for n, (before, last) in enumerate(zip([-1, *lasts], lasts, strict=False)):
            work = sum(sum(o.values()) for o in instance.operations[before + 1 : last + 1])
            weight = 4 if n < fifth else 1 if n >= len(lasts) - fifth else 2
            jobs.append(Job(last, int(self.factor * work), weight))
        return jobs

    def tardiness_of(self, schedule: Schedule) -> int:
        """Raises InvalidPlan unless the schedule keeps every rule."""
        instance = self.instance()
        instance.makespan_of(schedule)
        total = 0
        for job in self.jobs():
            machine, start = schedule[job.last]
            total += job.weight * max(0, start + instance.operations[job.last][machine] - job.due)
        return total


def entries(folder: Path) -> list[WeightedEntry]:
    if not (folder / VALUES).exists():
        return []
    files = {path.stem: path for path in (folder / FOLDERS["classic"]).rglob("la*.txt")}
    return [
        WeightedEntry(files[row["instance"]], Decimal(row["factor"]), int(row["best_known"]))
        for row in csv.DictReader((folder / VALUES).read_text().splitlines())
    ]
