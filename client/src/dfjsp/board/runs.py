"""Replanning in the background, so that it can be watched and cancelled. It applies nothing."""

import threading
import time
from dataclasses import dataclass, field
from typing import Any

import psycopg
from flask import Blueprint, current_app

from dfjsp.board.asked import body
from dfjsp.board.connections import Login
from dfjsp.board.doors import new_secret
from dfjsp.board.problems import CONFLICT, NOT_FOUND, Problem, problem_of
from dfjsp.board.site import connection, login, require, site
from dfjsp.database import Connection, value_of

routes = Blueprint("runs", __name__)

# Ended runs are kept for the pages that have not asked yet.
MOST_KEPT = 20
# A run shows its phase in its application_name.
PHASES = ("reading", "searching", "writing")


@dataclass
class Run:
    owner: Login
    db: Connection
    backend: int
    limit: float
    began: float = field(default_factory=time.monotonic)
    is_cancelled: bool = False
    outcome: dict[str, Any] | None = None

    def carry_out(self) -> None:
        outcome: dict[str, Any] = {"state": "cancelled"}
        try:
            with self.db, self.db.transaction():
                run_id = value_of(
                    self.db,
                    """SELECT dfjsp_reschedule(CASE WHEN dfjsp_applied_plan() IS NULL THEN 'initial'
                                                    ELSE 'manual' END, apply => false)""",
                )
                if self.is_cancelled:
                    raise psycopg.Rollback
                outcome = {"state": "done", "run_id": run_id}
        except psycopg.Error as error:
            problem = problem_of(error)
            if problem and not self.is_cancelled:
                outcome = {"state": "failed", "message": problem.message}
        finally:
            self.outcome = outcome


@dataclass
class Runs:
    by_id: dict[str, Run] = field(default_factory=dict)
    lock: threading.Lock = field(default_factory=threading.Lock)


def _runs() -> Runs:
    runs: Runs = current_app.extensions.setdefault("dfjsp runs", Runs())
    return runs


def _own_run(run_id: str) -> Run:
    run = _runs().by_id.get(run_id)
    if run is None or run.owner is not login():
        raise Problem(NOT_FOUND, "The board no longer knows of this run.")
    return run


@routes.post("/api/runs")
def start() -> dict[str, str]:
    seconds, runs = body().optional_number("seconds"), _runs()
    require("plan")
    with runs.lock:
        if any(run.outcome is None for run in runs.by_id.values()):
            raise Problem(CONFLICT, "A run is under way already. Its plans will show when it ends.")
        db = site().door.connect(login()).connection
        try:
            db.execute("SELECT dfjsp_now()")
            if seconds is not None:
                db.execute("SELECT set_config('dfjsp.time_limit', %s, false)", [f"{seconds:f}s"])
            limit = value_of(
                db,
                """SELECT min(setting::float8) / 1000 FROM pg_catalog.pg_settings
                   WHERE name IN ('dfjsp.time_limit', 'dfjsp.max_time_limit')""",
            )
        except psycopg.Error:
            db.close()
            raise
        run_id, run = new_secret(), Run(login(), db, db.info.backend_pid, limit)
        runs.by_id = dict(list(runs.by_id.items())[-MOST_KEPT:]) | {run_id: run}
        threading.Thread(target=run.carry_out, daemon=True).start()
    return {"id": run_id}


def _signal(run: Run) -> None:
    """Through SQL, because the run's own connection may be closing. Its name guards its pid."""
    connection().execute(
        """SELECT pg_cancel_backend(pid) FROM pg_catalog.pg_stat_activity
           WHERE pid = %s AND application_name LIKE 'dfjsp:%%'""",
        [run.backend],
    )


@routes.get("/api/runs/<run_id>")
def watch(run_id: str) -> dict[str, Any]:
    run = _own_run(run_id)
    if run.outcome is not None:
        return run.outcome
    # A cancel that came before the run had begun found nothing to stop.
    if run.is_cancelled:
        _signal(run)
    name = value_of(
        connection(),
        "SELECT application_name FROM pg_catalog.pg_stat_activity WHERE pid = %s",
        [run.backend],
    )
    return {
        "state": "running",
        "phase": next((phase for phase in PHASES if phase in (name or "")), None),
        "seconds": time.monotonic() - run.began,
        "limit": run.limit,
    }


@routes.post("/api/runs/<run_id>/cancel")
def cancel(run_id: str) -> dict[str, Any]:
    _own_run(run_id).is_cancelled = True
    return watch(run_id)
