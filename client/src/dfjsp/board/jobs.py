"""What the board tells of jobs: their list, one's route and reasons, its forecast, a quotation."""

from typing import Any

from flask import Blueprint

from dfjsp.board.asked import body, query
from dfjsp.board.problems import NOT_FOUND, Problem
from dfjsp.board.site import connection, rights
from dfjsp.database import Record, records, seconds
from dfjsp.refusal import quoted

routes = Blueprint("jobs", __name__)

MOST_LISTED = 200

_JOB = f"""job_id, job_name, order_id, status, urgent, on_hold, status = 'cancelled' AS cancelled,
           late, weight::float8, quantity::float8, {seconds("due_at", "planned_end", "lateness")}"""


@routes.get("/api/jobs")
def list_jobs() -> dict[str, Any]:
    """Those that the chart cannot show come first. Finished ones are found only by a search."""
    found = records(
        connection(),
        f"""SELECT {_JOB} FROM dfjsp.job_status j
            WHERE CASE WHEN %(words)s = '' THEN status <> 'finished'
                       ELSE strpos(lower(concat_ws(' ', job_id, job_name, order_id, order_name)),
                                   lower(%(words)s)) > 0 END
            ORDER BY status IN ('finished', 'cancelled'), j.planned_end IS NOT NULL, NOT late,
                     j.due_at, job_id
            LIMIT {MOST_LISTED + 1}""",
        {"words": query().optional_text("words") or ""},
    )
    return {"jobs": found[:MOST_LISTED], "has_more": len(found) > MOST_LISTED}


def _choices(job_id: str) -> dict[str, Record]:
    found = records(
        connection(),
        f"""SELECT operation_id, pinned_machine_id, {seconds("pinned_start")},
                   ARRAY(SELECT machine_id FROM dfjsp.operation_machines c
                         WHERE c.operation_id = o.operation_id ORDER BY 1) AS machines
            FROM dfjsp.operations o WHERE job_id = %s""",
        [job_id],
    )
    return {step["operation_id"]: step for step in found}


@routes.get("/api/job")
def get_job() -> dict[str, Any]:
    asked, db = query(), connection()
    job_id = asked.text("id")
    job = records(db, f"SELECT {_JOB} FROM dfjsp.job_status WHERE job_id = %s", [job_id])
    if not job:
        raise Problem(NOT_FOUND, f"There is no job {quoted(job_id)} any more.")
    steps = records(
        db,
        """SELECT operation_id, operation_name, step, status, machine_id, to_make::float8,
                   good::float8, scrap::float8,
                   date_part('epoch', coalesce(proposed_resume, actual_start, proposed_start))
                   AS starts_at,
                   date_part('epoch', coalesce(actual_end, proposed_end)) AS ends_at
            FROM dfjsp.planning_screen WHERE job_id = %s ORDER BY step, operation_id""",
        [job_id],
    )
    choices = _choices(job_id) if rights()["report"] else {}
    return job[0] | {"steps": [step | choices.get(step["operation_id"], {}) for step in steps]}


@routes.get("/api/reasons")
def get_reasons() -> dict[str, Any]:
    reasons = f"SELECT cause, {seconds('length')}, operation_id, detail FROM dfjsp_explain(%s)"
    return {"reasons": records(connection(), reasons, [query().text("id")])}


def _forecast(job_id: str) -> Record:
    forecast = f"""SELECT on_time_chance, note, {seconds("planned_end", "likely_end", "safe_end")}
                   FROM dfjsp_forecast(%s)"""
    return records(connection(), forecast, [job_id])[0]


@routes.get("/api/forecast")
def get_forecast() -> Record:
    return _forecast(query().text("id"))


@routes.post("/api/quotation")
def quote() -> Record:
    job_id = body().text("id")
    promise = f"SELECT {seconds('promised_at')}, late_jobs FROM dfjsp_promise(%s)"
    return records(connection(), promise, [job_id])[0] | _forecast(job_id)
