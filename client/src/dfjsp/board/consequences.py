"""What would follow from a change. It is made, planned for and rolled back."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from dfjsp.board.changes import Change, Set, as_json
from dfjsp.database import Connection, value_of

MOST_WARNINGS = 20


class Place(NamedTuple):
    machine: str
    start: float
    machine_end: float
    end: float


@dataclass
class Trial:
    places: dict[str, Place]  # by operation
    ends: dict[str, float]  # of the jobs that it plans whole
    late: set[str]
    warnings: set[tuple[str, str, str]]  # code, subject and message


def _try_plan(db: Connection, reason: str) -> Trial:
    """A run that does not apply takes no lock, so the floor goes on reporting meanwhile."""
    run = value_of(db, "SELECT dfjsp_reschedule(%s, apply => false)", [reason])
    plan = value_of(db, "SELECT plan_id FROM dfjsp.plans WHERE run_id = %s AND selected", [run])
    places = {
        operation: Place(*place)
        for operation, *place in db.execute(
            """SELECT operation_id, proposed_machine_id,
                      date_part('epoch', coalesce(proposed_resume, proposed_start)),
                      date_part('epoch', proposed_machine_end), date_part('epoch', proposed_end)
               FROM dfjsp.plan_operations WHERE plan_id = %s""",
            [plan],
        )
    }
    ends, late = {}, set()
    for job, due, operations in db.execute(
        """SELECT j.job_id, date_part('epoch', j.due_at), array_agg(w.operation_id)
           FROM dfjsp.windows w JOIN dfjsp.jobs j USING (job_id)
           WHERE w.window_name <> 'finished' AND NOT j.cancelled GROUP BY j.job_id"""
    ):
        if all(operation in places for operation in operations):
            ends[job] = max(places[operation].end for operation in operations)
            if due is not None and ends[job] > due:
                late.add(job)
    warnings = db.execute(
        "SELECT code, subject, message FROM dfjsp.warnings WHERE run_id = %s", [run]
    )
    return Trial(places, ends, late, set(warnings))


def fresh_summary(db: Connection) -> dict[str, Any]:
    """The report's summary of the applied plan, with fresh times.

    As it was made, it knows of no overrun or breakdown since, and would beat any new plan.
    """
    with db.transaction(force_rollback=True):
        run = value_of(db, "SELECT dfjsp_reschedule('refresh', apply => false)")
        query = """SELECT dfjsp_report_data(%s::bigint, NULL, false, false)
                          #> '{charts,plans,0,summary}'"""
        summary: dict[str, Any] = value_of(db, query, [run])
    return summary


def _pinned_where_it_lands(change: Change, after: Trial) -> Change:
    """A pin that cannot hold would be warned of for ever. The nearest that can is offered."""
    if isinstance(change, Set) and change.to.get("pinned_start") is not None:
        place = after.places.get(change.key)
        if place and place.machine == change.to.get("pinned_machine_id"):
            return replace(change, to=change.to | {"pinned_start": place.start})
    return change


def consequences(db: Connection, change: Change) -> dict[str, Any]:
    """Against the plan with fresh times, so that what slips anyway is not laid at its door."""
    with db.transaction(force_rollback=True):
        # The first call loads the library, which defines the parameters.
        db.execute("SELECT dfjsp_now(); SET LOCAL dfjsp.on_event = 'off'")
        limit = value_of(db, "SHOW dfjsp.event_time_limit")
        db.execute("SELECT set_config('dfjsp.time_limit', %s, true)", [limit])
        seen, shown_late = db.execute(
            "SELECT dfjsp_applied_plan(), ARRAY(SELECT job_id FROM dfjsp.job_status WHERE late)"
        ).fetchall()[0]
        before = _try_plan(db, "refresh")
        change.make(db)
        after = _try_plan(db, change.reason or "refresh")
        due: dict[str, float | None] = dict(
            db.execute(
                "SELECT job_id, date_part('epoch', due_at) FROM dfjsp.jobs WHERE job_id = ANY (%s)",
                [list(before.late | after.late)],
            ).fetchall()
        )

    def jobs(ids: set[str]) -> list[tuple[str, float | None, float | None, float | None]]:
        return [
            (job, due.get(job), before.ends.get(job), after.ends.get(job)) for job in sorted(ids)
        ]

    moves = [
        (operation, was.machine, place.start - was.start, *place[:3])
        for operation, place in after.places.items()
        if (was := before.places.get(operation)) and was[:2] != place[:2]
    ]
    still_late = before.late & after.late
    later = {job for job in still_late if after.ends[job] > before.ends[job]}
    sooner = {job for job in still_late if after.ends[job] < before.ends[job]}
    offered = _pinned_where_it_lands(change, after)
    mended = ("broken_pin", change.key) if isinstance(change, Set) and offered != change else None
    warnings = {warning[2] for warning in after.warnings - before.warnings if warning[:2] != mended}
    return {
        "change": as_json(offered),
        "seen": seen,
        "is_searched": change.reason not in (None, "refresh"),
        "lands": after.places.get(change.key) if isinstance(change, Set) else None,
        "late": jobs(after.late - before.late),
        "safe": jobs((before.late - after.late) & after.ends.keys()),
        "later": jobs(later),
        "sooner": jobs(sooner),
        "unplanned": jobs(before.ends.keys() - after.ends.keys()),
        "late_anyway": jobs(still_late - later - sooner - set(shown_late)),
        "moves": sorted(moves, key=lambda move: (move[1] == move[3], -abs(move[2]), move[0])),
        "warnings": sorted(warnings)[:MOST_WARNINGS],
    }
