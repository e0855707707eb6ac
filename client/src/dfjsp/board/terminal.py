"""What the terminal of a machine, a fitter or a person shows, and the reports that it sends."""

from typing import Any

from flask import Blueprint

from dfjsp.board import reports
from dfjsp.board.asked import body, query
from dfjsp.board.problems import NOT_FOUND, Problem
from dfjsp.board.site import connection, require
from dfjsp.database import Connection, Record, now, records, seconds, value_of
from dfjsp.refusal import quoted

routes = Blueprint("terminal", __name__)

# As much of a list as somebody gets through without a connection, and a thumb can scroll.
MOST_LISTED = 8
MOST_OFFERED = 4


def _offers(db: Connection, machine: str) -> list[Record]:
    return records(
        db,
        f"""SELECT operation_id, activity, %(machine)s AS machine, reason AS offer,
                   setup > interval '0' AS has_setup
            FROM dfjsp_next(%(machine)s) ORDER BY position LIMIT {MOST_OFFERED}""",
        {"machine": machine},
    )


def _work_of_a_machine(db: Connection, machine: str) -> list[Record]:
    """Its offers come first. Begun work is listed however far down its queue it is."""
    listed = records(
        db,
        f"""SELECT operation_id, activity, machine_id AS machine, ready,
                   date_part('epoch', coalesce(setup_start, starts_at)) AS starts_at,
                   setup_start IS NOT NULL AS has_setup
            FROM dfjsp.machine_queue
            WHERE machine_id = %(machine)s AND (position <= {MOST_LISTED} OR status <> 'scheduled')
            UNION ALL
            SELECT operation_id, 'machining', actual_machine_id, true, NULL, true
            FROM dfjsp.operations
            WHERE actual_machine_id = %(machine)s AND actual_machine_end IS NULL
              AND (paused_at IS NOT NULL OR actual_setup_start IS NOT NULL)""",
        {"machine": machine},
    )
    return _offers(db, machine) + listed


def _work_of_a_person(db: Connection, person: str) -> list[Record]:
    """In the order of their own list. It is offered where its machine should take it.

    What they have started stays theirs to finish, but may not keep them: a setter walks on.
    """
    listed = records(
        db,
        f"""SELECT operation_id, 'machining' AS activity, machine_id AS machine, ready,
                   {seconds("starts_at")}, activity = 'setup' AS has_setup, false AS runs_alone
            FROM dfjsp.resource_queue WHERE resource_id = %(person)s AND position <= {MOST_LISTED}
            UNION ALL
            SELECT operation_id, 'machining', actual_machine_id, false, NULL, false,
                   NOT EXISTS (SELECT FROM dfjsp.bookings b
                               JOIN dfjsp.resources r USING (resource_id)
                               WHERE (b.operation_id, b.activity, r.kind)
                                     = (o.operation_id, 'machining', 'operator'))
            FROM dfjsp.operations o
            WHERE operator = %(person)s AND actual_machine_end IS NULL
              AND actual_machine_id IS NOT NULL""",
        {"person": person},
    )
    # What a machine takes next is nothing to walk over for while it is still at work.
    busy = value_of(
        db,
        """SELECT ARRAY(SELECT actual_machine_id FROM dfjsp.operations
                        JOIN dfjsp.machines m ON m.machine_id = actual_machine_id
                        WHERE actual_machine_end IS NULL AND paused_at IS NULL
                          AND m.kind <> 'subcontractor')""",
    )
    ready = dict.fromkeys(item["machine"] for item in listed if item["ready"])
    machines = [machine for machine in ready if machine not in busy]
    offers = {
        (offer["operation_id"], machine): offer
        for machine in machines[:MOST_OFFERED]
        for offer in _offers(db, machine)
    }
    return [item | offers.get((item["operation_id"], item["machine"]), {}) for item in listed]


def _described(db: Connection, work: list[Record]) -> list[Record]:
    facts = records(
        db,
        """SELECT p.operation_id, p.operation_name, p.job_id, p.job_name, p.order_id, p.step,
                   p.priority, p.to_make::float8, p.good::float8, p.scrap::float8,
                   date_part('epoch', p.due_at) AS due_at,
                   CASE WHEN p.status IN ('finished', 'cancelled') THEN 'done'
                        WHEN o.actual_machine_end IS NOT NULL THEN 'machined'
                        WHEN o.actual_setup_start >= coalesce(o.paused_at, '-infinity')
                             AND p.status <> 'running' THEN 'setup'
                        WHEN p.status IN ('running', 'paused') THEN p.status
                        ELSE 'waiting' END AS state,
                   o.actual_machine_id AS begun_on, o.paused_at IS NOT NULL AS is_paused,
                   date_part('epoch', greatest(o.actual_setup_start, o.actual_start, o.paused_at,
                                               o.resumed_at)) AS since,
                   date_part('epoch', o.progress_at) AS counted_at
            FROM unnest(%s::text[]) wanted (operation_id)
            JOIN dfjsp.operations o USING (operation_id)
            CROSS JOIN LATERAL (SELECT * FROM dfjsp.planning_screen
                                WHERE operation_id = o.operation_id OFFSET 0) p""",
        [list({item["operation_id"] for item in work})],
    )
    by_id = {fact["operation_id"]: fact for fact in facts}
    merged: dict[tuple[str, str], Record] = {}
    for item in work:
        if item["operation_id"] in by_id:
            key = (item["operation_id"], item["activity"])
            merged[key] = by_id[item["operation_id"]] | item | merged.get(key, {})
    return list(merged.values())


@routes.get("/api/terminal")
def state() -> dict[str, Any]:
    asked, db = query(), connection()
    sort = "person" if "person" in asked.values else "machine"
    key = asked.text(sort)
    table, owner, outages = {
        "machine": ("machines", "machine_id", "breakdowns"),
        "person": ("resources", "resource_id", "absences"),
    }[sort]
    station = records(db, f"SELECT name, kind FROM dfjsp.{table} WHERE {owner} = %s", [key])
    if not station:
        raise Problem(NOT_FOUND, f"There is no {sort} {quoted(key)}.")
    work = _work_of_a_machine(db, key) if sort == "machine" else _work_of_a_person(db, key)
    down = records(
        db,
        f"""SELECT {seconds("starts_at", "ends_at")}, reason AS cause FROM dfjsp.{outages}
            WHERE {owner} = %s AND starts_at <= dfjsp_now() + interval '{reports.SECONDS_AHEAD} s'
              AND (ends_at > dfjsp_now()) IS NOT FALSE""",
        [key],
    )
    people = """SELECT ARRAY(SELECT resource_id FROM dfjsp.resources
                             WHERE kind = 'operator' ORDER BY 1)"""
    return station[0] | {
        "work": _described(db, work),
        "outages": down,
        "people": value_of(db, people) if station[0]["kind"] == "machine" else [],
        "zone": value_of(db, "SELECT dfjsp_time_zone()"),
        # Last, because the terminal sets its clock by it.
        "now": now(db),
    }


@routes.post("/api/report")
def take_report() -> dict[str, str]:
    asked = body()
    require("report")
    reports.report(connection(), asked)
    return {}
