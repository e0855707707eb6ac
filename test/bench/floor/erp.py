"""Writes a simulated shop, its orders and its reports to dfjsp's tables, as an ERP would."""

from datetime import datetime, timedelta

from database import Database
from floor.model import ORIGIN, ZONE, Operation, Order, Shop
from working_time import ROUND_THE_CLOCK


def instant(at: int | None) -> datetime | None:
    return None if at is None else ORIGIN + timedelta(seconds=at)


def length(seconds: int) -> timedelta:
    return timedelta(seconds=seconds)


class Erp:
    def __init__(self, database: Database, shop: Shop) -> None:
        self.database = database
        self.machines = shop.machines
        self.open: dict[str, Operation] = {}
        self.reported: dict[Operation, list[int | None]] = {}
        self.reported_setters: dict[Operation, str] = {}
        machines = shop.machines.values()
        self.insert("calendars (calendar_id, time_zone)", [("shifts", ZONE)])
        self.insert(
            "shifts (calendar_id, weekday, starts, ends)", [("shifts", *s) for s in shop.shifts]
        )
        self.insert(
            "machines (machine_id, kind, calendar_id)",
            [
                (m.key, m.kind, None if m.calendar is ROUND_THE_CLOCK else "shifts")
                for m in machines
            ],
        )
        self.insert(
            "setups (machine_id, to_family, duration)",
            [(m.key, family, length(s)) for m in machines for family, s in m.setups.items()],
        )
        for setter in shop.setters:
            key = setter.key
            self.insert("calendars (calendar_id, time_zone)", [(key, ZONE)])
            self.insert(
                "shifts (calendar_id, weekday, starts, ends)", [(key, *s) for s in setter.shifts]
            )
            self.insert("resources (resource_id, calendar_id)", [(key, key)])
            self.insert("skills (resource_id, skill)", [(key, "setter")])
        self.insert(
            "needs (skill, machine_id, during)",
            [("setter", m.key, "setup") for m in machines if m.needs_setter],
        )
        # On this floor, running work always outlasts a repair.
        database.rows("UPDATE dfjsp.settings SET max_repair_wait = '48 hours'")

    def insert(self, table: str, rows: list[tuple[object, ...]]) -> None:
        if rows:
            values = ", ".join([f"({', '.join(['%s'] * len(rows[0]))})"] * len(rows))
            fields = [field for row in rows for field in row]
            self.database.rows(f"INSERT INTO dfjsp.{table} VALUES {values}", *fields)

    def add(self, order: Order, on_hold: bool = False) -> None:
        """In one transaction, so that an urgent order starts one run. On hold, it has no date."""
        operations, last = order.operations, order.operations[-1].job
        release, due = instant(order.release), None if on_hold else instant(order.due)
        self.open.update((operation.key, operation) for operation in operations)
        with self.database.connection.transaction():
            self.insert("orders (order_id)", [(order.key,)])
            self.insert(
                "jobs (job_id, order_id, release_at, due_at, urgent, on_hold)",
                [
                    (job, order.key, release, due if job == last else None, order.urgent, on_hold)
                    for job in dict.fromkeys(operation.job for operation in operations)
                ],
            )
            self.insert(
                "operations (operation_id, job_id, step, family, fitting)",
                [(o.key, o.job, o.step, o.family, length(o.fitting)) for o in operations],
            )
            self.insert(
                "operation_machines (operation_id, machine_id, duration)",
                [
                    (o.key, m, length(round(d * self.machines[m].estimated)))
                    for o in operations
                    for m, d in o.durations.items()
                ],
            )
            self.insert(
                "precedences (before_id, after_id)",
                [(b.key, o.key) for o in operations for b in o.befores if b.job != o.job],
            )

    def release(self, order: Order) -> None:
        """Gives an order on hold its due date, and lets it go."""
        self.database.rows(
            """UPDATE dfjsp.jobs SET on_hold = false, due_at = CASE WHEN job_id = %s THEN %s END
               WHERE order_id = %s""",
            order.operations[-1].job,
            instant(order.due),
            order.key,
        )

    def report(self, now: int) -> None:
        """Sets the clock, and reports all that has happened by then and nothing that has not."""
        self.database.set("dfjsp.now", instant(now))
        for o in [o for o in self.open.values() if o.machine is not None]:
            if o.setter and self.reported_setters.get(o) != o.setter:  # begun, or handed over
                self.reported_setters[o] = o.setter
                self.database.rows(
                    "SELECT dfjsp_start_setup(%s, %s, %s, operator => %s)",
                    o.key,
                    o.machine,
                    instant(o.setup_start),
                    o.setter,
                )
            facts = [
                t if t is not None and t <= now else None for t in (o.start, o.machine_end, o.end)
            ]
            if self.reported.get(o) == facts:
                continue
            self.reported[o] = facts
            if facts[0] is None:
                self.database.rows(
                    "SELECT dfjsp_start_setup(%s, %s, %s)", o.key, o.machine, instant(o.setup_start)
                )
                continue
            if o.setter:
                self.database.rows(
                    "SELECT dfjsp_start(%s, %s, %s)", o.key, o.machine, instant(o.start)
                )
            self.database.rows(
                """UPDATE dfjsp.operations SET actual_machine_id = %s, actual_start = %s,
                       actual_machine_end = %s, actual_end = %s WHERE operation_id = %s""",
                o.machine,
                *map(instant, facts),
                o.key,
            )
            if facts[2] is not None:
                del self.open[o.key], self.reported[o]
