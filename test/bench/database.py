"""A fresh database with the extension, and runs in it."""

import os
import subprocess
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any

import psycopg

from instances import InvalidPlan
from results import Figures

TOP = Path(__file__).resolve().parents[2]
NAME = f"dfjsp_bench_{os.getpid()}"

# A Monday, at the start of the mould shop's day shift.
NOW = "2030-01-07T00:00:00Z"


class Database:
    def __init__(self, parameters: dict[str, object]) -> None:
        parameters = {"client_min_messages": "warning", "dfjsp.now": NOW} | parameters
        self.options = " ".join(f"-c {name}={value}" for name, value in parameters.items())
        self.connection = self.connect()

    def connect(self) -> psycopg.Connection[Any]:
        return psycopg.connect(dbname=NAME, options=self.options, autocommit=True)

    def reconnect(self) -> None:
        self.connection.close()
        self.connection = self.connect()

    def rows(self, query: str, *arguments: object) -> list[Any]:
        cursor = self.connection.execute(query.encode(), arguments or None)
        return cursor.fetchall() if cursor.description else []

    def value(self, query: str, *arguments: object) -> Any:  # noqa: ANN401
        return self.rows(query, *arguments)[0][0]

    def copy(self, table: str, rows: Iterable[Sequence[object]]) -> None:
        """`table` is one of dfjsp's, with its columns in brackets."""
        with self.connection.cursor().copy(f"COPY dfjsp.{table} FROM STDIN".encode()) as stream:
            for row in rows:
                stream.write_row(row)

    def set(self, name: str, value: object) -> None:
        self.rows("SELECT set_config(%s, %s, false)", name, str(value))

    def example(self, name: str, **variables: int) -> None:
        subprocess.run(
            ["psql", "-Xq", "-d", NAME, "-v", "ON_ERROR_STOP=1", "-o", os.devnull]
            + [f"--set={variable}={value}" for variable, value in variables.items()]
            + ["-f", str(TOP / "examples" / f"{name}.sql")],
            env=os.environ | {"PGOPTIONS": self.options},
            check=True,
        )

    def check(self) -> None:
        """Raises InvalidPlan unless the applied plan is valid and leaves nothing out."""
        faults = self.rows("""
            SELECT message FROM dfjsp_check() WHERE severity = 'error'
            UNION ALL
            SELECT operation_id || ' is not planned' FROM dfjsp.operations
            WHERE proposed_end IS NULL AND actual_end IS NULL""")
        if faults:
            raise InvalidPlan(f"{len(faults)} faults, the first: {faults[0][0]}")

    def check_every_plan(self) -> None:
        for (plan_id,) in self.rows("SELECT plan_id FROM dfjsp.pareto WHERE NOT selected"):
            with self.connection.transaction(force_rollback=True):
                self.rows("SELECT dfjsp_apply(%s)", plan_id)
                self.check()

    def median_ms(self, query: str, arguments: Iterable[str]) -> float:
        """The query is sent once with each argument."""
        times = []
        for argument in arguments:
            began = time.perf_counter()
            self.rows(query, argument)
            times.append(1000 * (time.perf_counter() - began))
        return median(times)

    def time_run(self, reason: str = "initial") -> float:
        started = time.perf_counter()
        self.rows("SELECT dfjsp_reschedule(%s)", reason)
        return time.perf_counter() - started

    def run(self, reason: str = "initial") -> Figures:
        """One run, as the client times it, with its plan checked."""
        elapsed = self.time_run(reason)
        self.check()
        return self.last_run() | {"elapsed": elapsed}

    def last_run(self) -> Figures:
        """The last run and its selected plan. Lengths are in hours, but elapsed is in seconds."""
        figures: Figures = self.value("""
            SELECT json_build_object(
                'elapsed', extract(epoch FROM r.elapsed), 'operations', r.operations,
                'threads', r.threads, 'moves', r.moves,
                'plans', (SELECT count(*) FROM dfjsp.pareto),
                'bound_hours', extract(epoch FROM r.lower_bound - r.planned_at) / 3600,
                'hours', extract(epoch FROM p.makespan) / 3600,
                'due_deviation', extract(epoch FROM p.due_deviation) / 3600,
                'instability', extract(epoch FROM p.instability) / 3600,
                'tardiness', extract(epoch FROM p.tardiness) / 3600,
                'late_jobs', p.late_jobs, 'moved', p.moved)
            FROM dfjsp.pareto p JOIN dfjsp.runs r USING (run_id) WHERE p.selected""")
        if figures["hours"] < figures["bound_hours"]:
            raise InvalidPlan("the plan ends before the run's lower bound")
        return figures


@contextmanager
def fresh_database(parameters: dict[str, object]) -> Iterator[Database]:
    with psycopg.connect(autocommit=True) as server:
        server.execute(f"CREATE DATABASE {NAME}".encode())
        try:
            database = Database(parameters)
            try:
                database.rows("CREATE EXTENSION dfjsp")
                yield database
            finally:
                database.connection.close()
        finally:
            server.execute(f"DROP DATABASE {NAME} WITH (FORCE)".encode())
