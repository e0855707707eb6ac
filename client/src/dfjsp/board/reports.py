"""The floor's reports. Each brings the time of its tap, so sending it again changes nothing."""

from psycopg import sql

from dfjsp.board.asked import Asked
from dfjsp.board.problems import REFUSED, Problem
from dfjsp.database import Connection, now, relation, value_of

# A terminal reckons its times from the database's clock, and may run a little ahead of it.
SECONDS_AHEAD = 300

_AT = "to_timestamp(%(at)s)"
_THERE = f"%(operation)s, %(machine)s, {_AT}, %(operator)s"

# For each kind: its call, and when an earlier tap has said the same. That may have been on another
# terminal, and the later time must not replace it.
_ON_WORK = {
    "setup": (
        f"dfjsp_start_setup({_THERE})",
        f"""actual_setup_start <= {_AT} AND actual_machine_id = %(machine)s
            AND (paused_at > actual_setup_start) IS NOT TRUE""",
    ),
    "start": (
        f"dfjsp_start({_THERE})",
        f"""actual_start <= {_AT} AND actual_machine_id = %(machine)s AND paused_at IS NULL
            OR actual_machine_end <= {_AT}""",
    ),
    "resume": (
        f"dfjsp_resume({_THERE})",
        f"""resumed_at <= {_AT} AND actual_machine_id = %(machine)s AND paused_at IS NULL
            OR actual_machine_end <= {_AT}""",
    ),
    "pieces": (
        f"dfjsp_progress(%(operation)s, %(good)s::numeric, %(scrap)s::numeric, {_AT})",
        f"""progress_at <= {_AT} AND good::float8 = %(good)s
            AND scrap::float8 = coalesce(%(scrap)s, scrap::float8)""",
    ),
    "pause": (
        f"dfjsp_pause(%(operation)s, {_AT}, %(cause)s)",
        f"least(paused_at, actual_machine_end) <= {_AT}",
    ),
    "finish": (f"dfjsp_finish(%(operation)s, {_AT})", f"actual_machine_end <= {_AT}"),
    "fitted": (f"dfjsp_finish_fitting(%(operation)s, {_AT})", f"actual_end <= {_AT}"),
}
_OUTAGES = {"machine": ("breakdowns", "machine_id"), "person": ("absences", "resource_id")}

_DOWN = f"""INSERT INTO {{0}} ({{1}}, starts_at, reason) SELECT %(id)s, {_AT}, %(cause)s
            WHERE NOT EXISTS (SELECT FROM {{0}} WHERE {{1}} = %(id)s AND starts_at <= {_AT}
                                AND (starts_at = {_AT} OR (ends_at > {_AT}) IS NOT FALSE))"""
_UP = f"""UPDATE {{0}} SET ends_at = {_AT}
          WHERE {{1}} = %(id)s AND starts_at <= {_AT} AND (ends_at > {_AT}) IS NOT FALSE"""


def _report_outage(db: Connection, asked: Asked, is_down: bool) -> None:
    table, owner = _OUTAGES[asked.one_of("sort", _OUTAGES)]
    given = {
        "id": asked.text("id"),
        "at": asked.number("at"),
        "cause": asked.optional_text("cause"),
    }
    # Two terminals at once must not both find the machine working.
    db.execute("SELECT pg_advisory_xact_lock(hashtext('dfjsp outage'), hashtext(%(id)s))", given)
    query = sql.SQL(_DOWN if is_down else _UP).format(relation(table), sql.Identifier(owner))
    db.execute(query, given)


def _report_work(db: Connection, asked: Asked, kind: str) -> None:
    call, is_said = _ON_WORK[kind]
    given = {
        "operation": asked.text("operation"),
        **{name: asked.optional_text(name) for name in ("machine", "operator", "cause")},
        **{name: asked.optional_number(name) for name in ("at", "good", "scrap")},
    }
    said = f"""SELECT ({is_said}) FROM dfjsp.operations
               WHERE operation_id = %(operation)s FOR NO KEY UPDATE"""
    if not value_of(db, said, given):
        db.execute(f"SELECT {call}", given)


def report(db: Connection, asked: Asked) -> None:
    kind = asked.one_of("kind", [*_ON_WORK, "down", "up"])
    with db.transaction():
        if asked.number("at") > now(db) + SECONDS_AHEAD:
            raise Problem(REFUSED, "Its time lies in the future.")
        if kind in _ON_WORK:
            _report_work(db, asked, kind)
        else:
            _report_outage(db, asked, kind == "down")
