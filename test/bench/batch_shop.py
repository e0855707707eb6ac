"""A generated shop that makes lots of many pieces, and a check of its plans that shares no code
with dfjsp. Times are seconds from now."""

import random
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import time, timedelta
from itertools import pairwise

import working_time
from database import Database
from instances import InvalidPlan
from shop import instant, read_machines
from working_time import Calendar

MINUTE, DAY = 60, 86400

# The work centres in the order that lots pass them, with their shifts on weekdays where the shop
# has calendars. None is round the clock.
CENTRES = {
    "saw": [(time(6), time(14))],
    "lathe": [(time(6), time(22))],
    "mill": None,
    "grinder": [(time(7), time(12)), (time(13), time(19))],
    "washer": [(time(10), time(22))],
}
CONTAINERS = (10, 20, 25)


@dataclass(frozen=True)
class Step:
    fixed: int
    per_piece: dict[str, int]
    transfer: int
    send_ahead: int | None


@dataclass(frozen=True)
class Lot:
    quantity: int
    steps: list[Step]
    release: int = 0
    due: int | None = None

    def machining(self, step: Step, machine: str) -> int:
        return step.fixed + self.quantity * step.per_piece[machine]

    def time_for(self, pieces: int | None, step: Step, machine: str) -> int:
        """None is the whole lot."""
        return -(-self.machining(step, machine) * (pieces or self.quantity) // self.quantity)


@dataclass(frozen=True)
class Place:
    machine: str
    start: int
    end: int


Plan = list[list[Place]]  # for each lot and each of its steps


def draw_lot(draw: random.Random, machines: int) -> Lot:
    """It passes three to five centres, and each step may use two of the `machines` there."""
    steps, container = [], draw.choice(CONTAINERS)
    for n in sorted(draw.sample(range(len(CENTRES)), draw.randint(3, len(CENTRES)))):
        pace = draw.randint(30, 240)
        per_piece = {
            f"{list(CENTRES)[n]}-{number}": round(pace * draw.uniform(1, 1.5))
            for number in draw.sample(range(1, machines + 1), 2)
        }
        fixed, transfer = draw.randint(0, 20) * MINUTE, draw.choice((0, 15, 30, 60)) * MINUTE
        steps.append(Step(fixed, per_piece, transfer, container))
    return Lot(draw.randint(40, 300), steps)


def small(count: int, seed: int) -> list[Lot]:
    """Two machines in each centre, and no dates."""
    draw = random.Random(seed)
    return [draw_lot(draw, 2) for _ in range(count)]


def dated(count: int, days: float, spare_days: float, seed: int) -> list[Lot]:
    """Three machines in each centre. The lots arrive over these days, and each is due one to two
    times its own least work after that, plus the spare days."""
    draw, lots = random.Random(seed), []
    for _ in range(count):
        lot = draw_lot(draw, 3)
        release = round(draw.uniform(0, days * DAY))
        work = sum(min(lot.machining(step, m) for m in step.per_piece) for step in lot.steps)
        due = release + round(work * draw.uniform(1, 2) + spare_days * DAY)
        lots.append(replace(lot, release=release, due=due))
    return lots


def moved_whole(lots: list[Lot]) -> list[Lot]:
    return [replace(lot, steps=[replace(s, send_ahead=None) for s in lot.steps]) for lot in lots]


def load(database: Database, lots: list[Lot], shifts: bool = False) -> None:
    now = database.value("SELECT dfjsp_now()")
    steps = [(job, n, step) for job, lot in enumerate(lots) for n, step in enumerate(lot.steps)]
    calendars = {centre: spans for centre, spans in CENTRES.items() if shifts and spans}
    database.copy("calendars (calendar_id, time_zone)", [(centre, "UTC") for centre in calendars])
    database.copy(
        "shifts (calendar_id, weekday, starts, ends)",
        [(c, day, *span) for c in calendars for span in calendars[c] for day in range(1, 6)],
    )
    centres = {m: m.partition("-")[0] for *_, step in steps for m in step.per_piece}
    database.copy(
        "machines (machine_id, calendar_id)",
        [(machine, centre if centre in calendars else None) for machine, centre in centres.items()],
    )
    database.copy(
        "jobs (job_id, quantity, release_at, due_at)",
        [
            (job, lot.quantity, now + timedelta(seconds=lot.release))
            + (None if lot.due is None else now + timedelta(seconds=lot.due),)
            for job, lot in enumerate(lots)
        ],
    )
    database.copy(
        "operations (operation_id, job_id, step, transfer, send_ahead)",
        [(f"{job}/{n}", job, n, f"{s.transfer} s", s.send_ahead) for job, n, s in steps],
    )
    database.copy(
        "operation_machines (operation_id, machine_id, duration, per_piece)",
        [
            (f"{job}/{n}", machine, f"{step.fixed} s", f"{per_piece} s")
            for job, n, step in steps
            for machine, per_piece in step.per_piece.items()
        ],
    )


def check_link(lot: Lot, n: int, places: list[Place], calendars: dict[str, Calendar]) -> str | None:
    """What is wrong between step n and the next."""
    (sender, receiver), (sent, received) = lot.steps[n : n + 2], places[n : n + 2]
    here, there = calendars[sent.machine], calendars[received.machine]
    first_pieces = lot.time_for(sender.send_ahead, sender, sent.machine)
    if received.start < here.end_of(here.work_at(sent.start) + first_pieces) + sender.transfer:
        return "starts before its first pieces are there"
    last_pieces = lot.time_for(sender.send_ahead, receiver, received.machine)
    if there.work_at(received.end) - there.work_at(sent.end + sender.transfer) < last_pieces:
        return "has too little time for its last pieces"
    return None


def check(lots: list[Lot], plan: Plan, known: dict[str, Calendar] | None = None) -> None:
    """Raises InvalidPlan. A machine whose calendar is not known works round the clock."""
    calendars = defaultdict(lambda: working_time.ROUND_THE_CLOCK, known or {})
    for job, (lot, places) in enumerate(zip(lots, plan, strict=True)):
        for n, (step, place) in enumerate(zip(lot.steps, places, strict=True)):
            work_at = calendars[place.machine].work_at
            fault: str | None
            if place.machine not in step.per_piece:
                fault = f"cannot run on {place.machine}"
            elif work_at(place.end) - work_at(place.start) != lot.machining(step, place.machine):
                fault = "has the wrong length"
            elif place.start < lot.release:
                fault = "starts before its release"
            else:
                fault = check_link(lot, n - 1, places, calendars) if n else None
            if fault:
                raise InvalidPlan(f"{job}/{n} {fault}")
    in_order = sorted((p for places in plan for p in places), key=lambda p: (p.machine, p.start))
    for first, second in pairwise(in_order):
        if first.machine == second.machine and second.start < first.end:
            raise InvalidPlan(f"two lots are on {first.machine} at {second.start}")


def applied_plan(database: Database, lots: list[Lot]) -> Plan:
    """It has been checked."""
    plan: Plan = [[] for _ in lots]
    for job, *place in database.rows(f"""
        SELECT job_id::integer, proposed_machine_id,
               {instant("proposed_start")}, {instant("proposed_end")}
        FROM dfjsp.operations ORDER BY 1, step"""):
        plan[job].append(Place(*place))
    check(lots, plan, {key: machine.calendar for key, machine in read_machines(database).items()})
    return plan


def makespan(plan: Plan) -> int:
    return max(place.end for places in plan for place in places)


def shortest(database: Database, lots: list[Lot]) -> int:
    """The makespan of a run on the loaded lots that has no other objective."""
    database.rows("UPDATE dfjsp.settings SET objectives = '{makespan}', selection = 'makespan'")
    database.run()
    return makespan(applied_plan(database, lots))
