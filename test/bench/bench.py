"""What every suite works with: the choices of the command line, and the taking of a measurement."""

import os
import platform
import subprocess
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar

import psycopg

import catalogue
import results
from database import TOP, Database, fresh_database
from instances import InvalidPlan
from results import Case, Figures, Result

T = TypeVar("T")


@dataclass(frozen=True)
class Options:
    """A list that is empty leaves the choice to the suite."""

    full: bool
    resume: bool
    benchmarks: Path
    shop_log: Path
    results: Path
    sets: list[str]
    instances: list[str]
    variants: list[str]
    seeds: list[int]
    seconds: list[float]
    peer_seconds: float | None
    sizes: list[int]
    history: int | None
    days: int | None
    threads: int


@dataclass(frozen=True)
class Trial:
    case: Case
    measure: Callable[[], Figures]


class Bench:
    def __init__(self, options: Options) -> None:
        self.options = options

    def form(self, quick: T, full: T) -> T:
        return full if self.options.full else quick

    def seeds(self, quick: int = 1, full: int = 1) -> list[int]:
        return self.options.seeds or list(range(1, 1 + self.form(quick, full)))

    def seconds(self, *standard: float) -> list[float]:
        return self.options.seconds or list(standard)

    @property
    def whole(self) -> bool:
        """Naming a set or an instance lifts the quick form's restriction to a sample."""
        return bool(self.options.full or self.options.sets or self.options.instances)

    def entries(self, groups: Iterable[str]) -> Iterator[catalogue.Entry]:
        for group in groups:
            sample = catalogue.SETS[group].sample
            for entry in catalogue.entries(self.options.benchmarks, group):
                if self.whole or sample is None or entry.name in sample:
                    yield entry

    def in_database(self, case: Case, measure: Callable[[Database], Figures]) -> Trial:
        parameters: dict[str, object] = {
            "dfjsp.time_limit": f"{round(1000 * case.seconds)}ms",
            "dfjsp.seed": case.seed,
            "dfjsp.threads": self.options.threads,
        }

        def measure_afresh() -> Figures:
            with fresh_database(parameters) as database:
                return measure(database)

        return Trial(case, measure_afresh)

    def select(self, trials: Iterable[Trial]) -> list[Trial]:
        options = self.options
        earlier = results.load(options.results) if options.resume else []
        done = {result.case for result in earlier if result.failure is None}
        return [
            trial
            for trial in trials
            if trial.case not in done
            and (not options.sets or trial.case.group in options.sets)
            and (not options.instances or trial.case.instance in options.instances)
            and (not options.variants or trial.case.variant in options.variants)
        ]

    def take(self, trials: list[Trial]) -> list[Result]:
        """A failure is recorded and does not cost the rest of a long run."""
        setting = describe_setting(self.options.threads)
        taken = []
        for number, trial in enumerate(trials, 1):
            print(f"[{number}/{len(trials)}] {trial.case}: ", end="", flush=True)
            try:
                result = Result(trial.case, trial.measure(), setting)
            except (InvalidPlan, psycopg.Error, subprocess.CalledProcessError) as fault:
                result = Result(trial.case, {}, setting, failure=str(fault))
            results.append(self.options.results, result)
            taken.append(result)
            print(f"FAILED: {result.failure}" if result.failure else headline(result), flush=True)
        return taken


def headline(result: Result) -> str:
    shown = "makespan best_known hours tardiness instability ratio peak_mb moves elapsed again"
    figures = [(name, result.figures.get(name)) for name in shown.split()]
    return ", ".join(f"{name} {round(value, 3):.10g}" for name, value in figures if value)


def describe_setting(threads: int) -> dict[str, str]:
    def output(*command: str) -> str:
        try:
            return subprocess.run(command, capture_output=True, text=True, cwd=TOP).stdout.strip()
        except FileNotFoundError:
            return ""

    models = [line for line in output("lscpu").splitlines() if line.startswith("Model name")]
    processor = models[0].partition(":")[2].strip() if models else platform.machine()
    return {
        "Date": str(date.today()),
        "Commit": output("git", "describe", "--always", "--dirty") or "unknown",
        "Hardware": f"{processor}, {os.cpu_count()} cores",
        "Threads": str(threads),
        "PostgreSQL": output("psql", "-XAtc", "SHOW server_version"),
        "Peer": f"OR-Tools {version('ortools')} through PyJobShop {version('pyjobshop')}",
    }
