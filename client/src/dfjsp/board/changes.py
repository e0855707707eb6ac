"""The changes that a planner can make. Making one gives the change that takes it back."""

from dataclasses import asdict, dataclass, replace
from typing import Any

from psycopg import sql

from dfjsp.board.asked import Asked
from dfjsp.board.problems import BAD_REQUEST, CONFLICT, REFUSED, Problem
from dfjsp.database import Connection, applied_plan, now, relation
from dfjsp.refusal import quoted

FLAG, NUMBER, TEXT, INSTANT = "boolean", "float8", "text", "timestamptz"

# For each table, its key and the columns that may be set.
_SETTABLE = {
    "jobs": (
        "job_id",
        {"urgent": FLAG, "on_hold": FLAG, "cancelled": FLAG, "due_at": INSTANT, "weight": NUMBER},
    ),
    "operations": ("operation_id", {"pinned_machine_id": TEXT, "pinned_start": INSTANT}),
    "breakdowns": ("breakdown_id", {"ends_at": INSTANT}),
    "absences": ("absence_id", {"ends_at": INSTANT}),
}
# Stretches of time, by whose they are. A calendar's is overtime.
_OWNER_OF = {
    "breakdowns": "machine_id",
    "absences": "resource_id",
    "calendar_exceptions": "calendar_id",
}


def _values(asked: Asked, columns: dict[str, str]) -> dict[str, Any]:
    read = {FLAG: asked.flag, TEXT: asked.optional_text, INSTANT: asked.optional_instant}
    return {name: read.get(kind, asked.optional_number)(name) for name, kind in columns.items()}


@dataclass(frozen=True)
class Set:
    """Sets columns of one row, if they still are what the planner saw."""

    table: str
    key: str
    was: dict[str, Any]
    to: dict[str, Any]

    @classmethod
    def read(cls, asked: Asked) -> "Set":
        table = asked.one_of("table", _SETTABLE)
        to = asked.part("to")
        columns = {name: kind for name, kind in _SETTABLE[table][1].items() if name in to.values}
        if not columns or len(columns) < len(to.values):
            raise Problem(BAD_REQUEST, "The board cannot set those columns.")
        return cls(
            table, asked.text("key"), _values(asked.part("was"), columns), _values(to, columns)
        )

    @property
    def is_a_pin(self) -> bool:
        return self.table == "operations" and any(value is not None for value in self.to.values())

    @property
    def reason(self) -> str | None:
        if self.table in _OWNER_OF:
            return "breakdown"
        if self.to.get("urgent"):
            return "urgent"
        return "refresh" if self.is_a_pin or self.to.keys() & {"on_hold", "cancelled"} else None

    def _refuse_impossible_pin(self, db: Connection) -> None:
        machine = self.to.get("pinned_machine_id")
        for status, can_do_it in db.execute(
            """SELECT w.status, EXISTS (SELECT FROM dfjsp.operation_machines c
                                        WHERE (c.operation_id, c.machine_id) = (w.operation_id, %s))
               FROM dfjsp.windows w WHERE w.operation_id = %s""",
            [machine, self.key],
        ):
            if status in ("running", "finished", "cancelled"):
                raise Problem(CONFLICT, f"{quoted(self.key)} is {status}, so it cannot be moved.")
            if machine is not None and not can_do_it:
                raise Problem(REFUSED, f"{quoted(machine)} cannot do {quoted(self.key)}.")

    def make(self, db: Connection) -> "Change":
        if self.is_a_pin:
            self._refuse_impossible_pin(db)
        key, kinds = _SETTABLE[self.table]

        def each(pattern: str, of_an_instant: str, between: str) -> sql.Composed:
            return sql.SQL(between).join(
                sql.SQL(of_an_instant if kinds[name] == INSTANT else pattern).format(
                    sql.Identifier(name), sql.SQL(kinds[name])
                )
                for name in self.to
            )

        changed = db.execute(
            sql.SQL("UPDATE {} SET {} WHERE {} = %s AND {}").format(
                relation(self.table),
                each("{0} = %s", "{0} = to_timestamp(%s)", ", "),
                sql.Identifier(key),
                each(
                    "{0}::{1} IS NOT DISTINCT FROM %s",
                    "date_part('epoch', {0}) IS NOT DISTINCT FROM %s",
                    " AND ",
                ),
            ),
            [*self.to.values(), self.key, *self.was.values()],
        )
        if changed.rowcount == 0:
            raise Problem(
                CONFLICT,
                "Somebody else has changed this meanwhile. Theirs stands, and yours is not saved."
                " Look at it again.",
            )
        return replace(self, was=self.to, to=self.was)


@dataclass(frozen=True)
class Stretch:
    """Enters a breakdown, an absence or overtime, or takes one out."""

    table: str
    key: str
    starts_at: float | None  # None is now
    ends_at: float | None
    cause: str | None
    remove: bool

    @classmethod
    def read(cls, asked: Asked) -> "Stretch":
        starts_at, ends_at = map(asked.optional_instant, ("starts_at", "ends_at"))
        table, key = asked.one_of("table", _OWNER_OF), asked.text("key")
        return cls(
            table, key, starts_at, ends_at, asked.optional_text("cause"), asked.flag("remove")
        )

    @property
    def is_overtime(self) -> bool:
        return self.table == "calendar_exceptions"

    @property
    def reason(self) -> str:
        return "refresh" if self.is_overtime else "breakdown"

    def make(self, db: Connection) -> "Change":
        starts_at = now(db) if self.starts_at is None else self.starts_at
        is_open = self.ends_at is None
        if not self.remove and (self.is_overtime if is_open else (self.ends_at or 0) <= starts_at):
            raise Problem(REFUSED, "It needs an end that is after its start.")
        same = """{owner} = %(key)s AND starts_at = to_timestamp(%(starts_at)s)
                  AND ends_at IS NOT DISTINCT FROM to_timestamp(%(ends_at)s)"""
        same += " AND working" * self.is_overtime
        query = f"""INSERT INTO {{table}} ({{owner}}, starts_at, ends_at, {{last}})
                    SELECT %(key)s, to_timestamp(%(starts_at)s), to_timestamp(%(ends_at)s), %(last)s
                    WHERE NOT EXISTS (SELECT FROM {{table}} WHERE {same})"""
        changed = db.execute(
            sql.SQL(f"DELETE FROM {{table}} WHERE {same}" if self.remove else query).format(
                table=relation(self.table),
                owner=sql.Identifier(_OWNER_OF[self.table]),
                last=sql.Identifier("working" if self.is_overtime else "reason"),
            ),
            asdict(self) | {"starts_at": starts_at, "last": self.is_overtime or self.cause},
        )
        if changed.rowcount == 0:
            raise Problem(
                CONFLICT,
                "Somebody else has changed this meanwhile."
                if self.remove
                else "It is there already.",
            )
        return replace(self, starts_at=starts_at, remove=not self.remove)


@dataclass(frozen=True)
class Approve:
    plan: int
    reason = None

    @classmethod
    def read(cls, asked: Asked) -> "Approve":
        return cls(int(asked.number("plan")))

    def make(self, db: Connection) -> "Change | None":
        back = _back_to_the_applied_plan(db)
        db.execute("SELECT dfjsp_apply(%s::bigint)", [self.plan])
        return back


def _back_to_the_applied_plan(db: Connection) -> Approve | None:
    """The shop's first plan cannot be taken back."""
    applied = applied_plan(db)
    return None if applied is None else Approve(applied)


@dataclass(frozen=True)
class Refresh:
    """Changes nothing in the shop. Its run brings the plan's times up to date."""

    reason = "refresh"

    @classmethod
    def read(cls, _asked: Asked) -> "Refresh":
        return cls()

    def make(self, db: Connection) -> "Change | None":
        return _back_to_the_applied_plan(db)


Change = Set | Stretch | Approve | Refresh
_KINDS: dict[str, type[Change]] = {
    kind.__name__.lower(): kind for kind in (Set, Stretch, Approve, Refresh)
}


def read_change(asked: Asked) -> Change:
    return _KINDS[asked.one_of("kind", _KINDS)].read(asked)


def as_json(change: Change) -> dict[str, Any]:
    return {"kind": type(change).__name__.lower(), **asdict(change)}
