"""What a simulated shop consists of. Instants are seconds from ORIGIN."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import UTC, datetime, time

from working_time import ROUND_THE_CLOCK, Calendar

HOUR = 3600
DAY = 24 * HOUR
ORIGIN = datetime(2026, 3, 2, tzinfo=UTC)  # a Monday
ZONE = "Europe/Berlin"

Shift = tuple[int, time, time]  # ISO weekday, from, to


@dataclass(eq=False)
class Machine:
    key: str
    kind: str = "machine"
    calendar: Calendar = ROUND_THE_CLOCK
    setups: dict[str, int] = field(default_factory=dict)  # by the family changed to
    needs_setter: bool = False
    estimated: float = 1  # the share of its work's mean time that the routings state
    free_at: int = 0
    family: str | None = None
    running: Operation | None = None

    def setup(self, operation: Operation) -> int:
        return 0 if operation.family == self.family else self.setups.get(operation.family or "", 0)

    def first_working(self, instant: int) -> int:
        return self.calendar.start_of(self.calendar.work_at(instant))

    def after(self, start: int, work: int) -> int:
        return self.calendar.end_of(self.calendar.work_at(start) + work) if work else start


@dataclass(eq=False)
class Setter:
    """Every machine that needs a setter works throughout the setters' shifts."""

    key: str
    shifts: list[Shift]
    calendar: Calendar
    free_at: int = 0


@dataclass(eq=False)
class Order:
    key: str
    known_at: int
    release: int
    due: int
    urgent: bool
    operations: list[Operation] = field(default_factory=list)  # the last one ends the order
    fitter: str | None = None

    @property
    def end(self) -> int | None:
        return self.operations[-1].end


@dataclass(eq=False)
class Operation:
    key: str
    job: str
    step: int
    order: Order
    durations: dict[str, int]
    family: str | None = None
    fitting: int = 0
    befores: list[Operation] = field(default_factory=list)
    overrun: float = 1  # the true duration over the estimate
    machine: str | None = None
    setup_start: int | None = None
    setter: str | None = None  # the last to have worked on the setup
    start: int | None = None
    machine_end: int | None = None
    end: int | None = None

    def is_ready(self, now: int) -> bool:
        return self.order.release <= now and all(
            before.end is not None and before.end <= now for before in self.befores
        )


@dataclass
class Shop:
    machines: dict[str, Machine]
    orders: list[Order]
    shifts: list[Shift]  # of the machines' one calendar
    days: int  # on which orders arrive
    setters: list[Setter] = field(default_factory=list)
