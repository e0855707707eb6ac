"""Trying a change, keeping it, and undoing it. The page remembers what an undo needs."""

from typing import Any

import psycopg
from flask import Blueprint

from dfjsp.board.asked import Asked, body
from dfjsp.board.changes import Approve, Change, Set, as_json, read_change
from dfjsp.board.consequences import consequences, fresh_summary
from dfjsp.board.problems import BAD_REQUEST, CONFLICT, Problem
from dfjsp.board.site import connection, require, rights
from dfjsp.database import Connection, Record, applied_plan, records, seconds

routes = Blueprint("changing", __name__)

ANOTHER_PLAN = "Another plan has been applied meanwhile, so nothing was saved."


def _require_right_to(change: Change) -> None:
    """Breakdowns and absences are the floor's to enter too."""
    if not (rights()["report"] and change.reason == "breakdown"):
        require("plan")


def _take_turn(db: Connection) -> None:
    db.execute("SELECT pg_advisory_xact_lock(hashtext('dfjsp board'))")


def _refresh(db: Connection) -> None:
    if applied_plan(db) is not None:
        db.execute("SELECT dfjsp_reschedule('refresh', apply => true)")


def _make(db: Connection, change: Change) -> Change | None:
    """A breakdown, an absence and urgent work start their own runs, by the shop's policy."""
    back = change.make(db)
    if change.reason == "refresh":
        _refresh(db)
    return back


def _place_of(db: Connection, change: Change) -> Record | None:
    if not (isinstance(change, Set) and change.is_a_pin):
        return None
    place = """SELECT proposed_machine_id AS machine,
                      date_part('epoch', coalesce(proposed_resume, proposed_start)) AS start
               FROM dfjsp.operations WHERE operation_id = %s AND proposed_start IS NOT NULL"""
    return next(iter(records(db, place, [change.key])), None)


@routes.post("/api/preview")
def preview() -> dict[str, Any]:
    change = read_change(body().part("change"))
    if isinstance(change, Approve):
        raise Problem(BAD_REQUEST, "A stored plan is shown, not tried.")
    require("plan")
    return consequences(connection(), change)


@routes.post("/api/fresh-summary")
def summarise() -> dict[str, Any]:
    require("plan")
    return fresh_summary(connection())


@routes.post("/api/change")
def keep() -> dict[str, Any]:
    """With `seen`, only if that plan is still applied: the planner has judged it by that one."""
    asked, db = body(), connection()
    change = read_change(asked.part("change"))
    _require_right_to(change)
    with db.transaction():
        _take_turn(db)
        before = applied_plan(db)
        if "seen" in asked.values and asked.optional_id("seen") != before:
            raise Problem(CONFLICT, ANOTHER_PLAN)
        place = _place_of(db, change)
        back = _make(db, change)
        # Urgent work is planned for at the commit. Now, the plan is known to be this change's.
        db.execute("SET CONSTRAINTS ALL IMMEDIATE")
        after = applied_plan(db)
    undo = back and {"change": as_json(back), "plan": before, "seen": after, "place": place}
    return {"undo": undo}


def _return_to_plan(db: Connection, change: Change, plan: int | None) -> bool:
    if plan is None:
        return False
    try:
        with db.transaction():
            db.execute("SET LOCAL dfjsp.on_event = 'off'")
            change.make(db)
            db.execute("SELECT dfjsp_apply(%s::bigint)", [plan])
    except (psycopg.errors.ObjectNotInPrerequisiteState, psycopg.errors.NoDataFound):
        return False
    return True


def _move_back(db: Connection, change: Set, place: Asked) -> None:
    """A refresh keeps the order of work, so the operation is pinned to its old place for one."""
    old = {"pinned_machine_id": place.text("machine"), "pinned_start": place.number("start")}
    Set(change.table, change.key, change.was, old).make(db)
    _refresh(db)
    Set(change.table, change.key, old, change.to).make(db)
    _refresh(db)


@routes.post("/api/undo")
def undo() -> dict[str, bool]:
    """Back to the very plan of before, if nobody has planned since and it still fits."""
    asked, db = body(), connection()
    change, plan = read_change(asked.part("change")), asked.optional_id("plan")
    may_plan = rights()["plan"]
    _require_right_to(change)
    with db.transaction():
        _take_turn(db)
        applied = applied_plan(db)
        is_untouched = asked.optional_id("seen") == applied
        if isinstance(change, Approve):
            if not is_untouched:
                raise Problem(CONFLICT, ANOTHER_PLAN)
        elif may_plan and is_untouched and plan != applied and _return_to_plan(db, change, plan):
            return {"is_as_before": True}
        if isinstance(change, Set) and asked.values.get("place"):
            _move_back(db, change, asked.part("place"))
        else:
            _make(db, change)
        return {"is_as_before": applied_plan(db) == plan}


@routes.get("/api/stretches")
def stretches() -> dict[str, list[Record]]:
    """The breakdowns, absences and overtime that are not over, and whom they can be entered for."""
    db = connection()
    columns = seconds("starts_at", "ends_at")
    ahead = "(ends_at > dfjsp_now()) IS NOT FALSE ORDER BY starts_at LIMIT 200"
    queries = {
        "machines": "SELECT machine_id AS id, name FROM dfjsp.machines ORDER BY 1",
        "resources": "SELECT resource_id AS id, name FROM dfjsp.resources ORDER BY 1",
        "breakdowns": f"""SELECT breakdown_id::text AS id, machine_id AS key, reason AS cause,
                                 {columns} FROM dfjsp.breakdowns WHERE {ahead}""",
        "absences": f"""SELECT absence_id::text AS id, resource_id AS key, reason AS cause,
                               {columns} FROM dfjsp.absences WHERE {ahead}""",
    }
    if rights()["plan"]:
        queries["calendars"] = "SELECT calendar_id AS id FROM dfjsp.calendars ORDER BY 1"
        queries["calendar_exceptions"] = f"""SELECT calendar_id AS key, {columns}
                                             FROM dfjsp.calendar_exceptions
                                             WHERE working AND {ahead}"""
    return {name: records(db, query) for name, query in queries.items()}
