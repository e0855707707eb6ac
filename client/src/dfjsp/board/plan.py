"""The plan for the board to draw, and whether it may have changed."""

import json
from typing import Any

from flask import Blueprint, Response, request

from dfjsp.board.site import connection, rights
from dfjsp.database import Connection, now, shops_zone_name, value_of

routes = Blueprint("plan", __name__)


def version(db: Connection) -> str:
    """Differs after each transaction that wrote anything, and each minute, for the line of now."""
    query = "SELECT md5(concat(pg_current_snapshot(), date_trunc('minute', dfjsp_now())))"
    return str(value_of(db, query))


def plan_as_json(db: Connection, plan_id: int | None, details: bool) -> tuple[str, dict[str, Any]]:
    """The report's data as its text, and what the board needs beside it."""
    seen = version(db)
    zone = shops_zone_name(db)
    ((report, applied, waiting),) = db.execute(
        """SELECT dfjsp_report_data(%s::bigint, %s, false, %s)::text, dfjsp_applied_plan(),
                  (SELECT min(run_id) FROM dfjsp.pareto HAVING count(applied_at) = 0)""",
        [plan_id, zone, details],
    )
    pinned = []
    if rights()["report"]:
        pinned = value_of(
            db,
            """SELECT ARRAY(SELECT operation_id FROM dfjsp.operations
                            WHERE (pinned_machine_id IS NOT NULL OR pinned_start IS NOT NULL)
                              AND actual_machine_end IS NULL ORDER BY 1)""",
        )
    return report, {"version": seen, "applied": applied, "waiting_run": waiting, "pinned": pinned}


@routes.get("/api/version")
def get_version() -> dict[str, Any]:
    return {"version": version(connection()), "now": now(connection())}


@routes.get("/api/plan")
def get_plan() -> Response:
    report, beside = plan_as_json(
        connection(), request.args.get("id", type=int), request.args.get("details") == "1"
    )
    return Response(
        f'{{"report": {report}, "beside": {json.dumps(beside)}}}', mimetype="application/json"
    )
