"""Three kinds of shop, each with a stream of orders. None of their figures come from a real one."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import time

import working_time
from floor.model import DAY, HOUR, ORIGIN, ZONE, Machine, Operation, Order, Setter, Shift, Shop


@dataclass(frozen=True)
class Centre:
    count: int
    kind: str = "machine"
    round_the_clock: bool = False
    setups: dict[str, int] = field(default_factory=dict)


def machines_of(centres: dict[str, Centre], shifts: list[Shift]) -> dict[str, Machine]:
    in_shifts = working_time.weekly(ORIGIN, ZONE, shifts, [])
    return {
        f"{name}-{n}": Machine(
            f"{name}-{n}",
            centre.kind,
            working_time.ROUND_THE_CLOCK if centre.round_the_clock else in_shifts,
            centre.setups,
        )
        for name, centre in centres.items()
        for n in range(centre.count)
    }


def durations(draw: random.Random, name: str, centre: Centre, hours: float) -> dict[str, int]:
    """Two to four machines of the centre can do it, each at its own speed."""
    able = draw.sample(range(centre.count), min(centre.count, draw.randint(2, 4)))
    return {f"{name}-{n}": 60 * round(hours * draw.uniform(54, 78)) for n in able}


def arrivals(
    draw: random.Random,
    days: list[float],
    urgent_share: float,
    lead: Callable[[bool], float],
) -> Iterator[Order]:
    """An order that is not urgent is released a day later, so that a morning run sees it first."""
    for n, day in enumerate(sorted(days)):
        known, urgent = round(day * DAY), day > 0 and draw.random() < urgent_share
        release = known + (0 if urgent else DAY)
        yield Order(f"order-{n}", known, release, release + round(lead(urgent) * DAY), urgent)


def moulds(seed: int, days: int) -> Shop:
    """One mould a day, of about 45 operations. Twelve to eighteen are open at a time."""
    draw = random.Random(seed)
    shifts = [
        (weekday, *hours)
        for weekday in range(1, 7)
        for hours in ((time(7, 30), time(12)), (time(12, 45), time(17, 15)))
    ]
    centres = {
        "cnc": Centre(5, "machine", True, {"steel": 2700, "copper": 1800, "graphite": 4500}),
        "edm": Centre(3, "machine", True),
        "wire": Centre(2, "machine", True),
        "grind": Centre(3),
        "polish": Centre(3),
        "fit": Centre(6, "fitter"),
        "trial": Centre(1),
        "harden": Centre(1, "subcontractor", True),
    }
    route = ("cnc", "harden", "grind", "cnc", "edm", "wire", "edm", "cnc", "polish")

    def add_part(order: Order, job: str) -> Operation:
        family = draw.choice(("steel", "steel", "copper", "graphite"))
        last: list[Operation] = []
        for step, name in enumerate([name for name in route if draw.random() < 0.8] or ["cnc"], 1):
            hours, fitting = 36.0, 0
            if name != "harden":
                hours = draw.uniform(1, 6 if name in ("grind", "polish") else 12)
                fitting = round(draw.choice((0, 0, 0.5, 1, 2)) * HOUR)
            choices = durations(draw, name, centres[name], hours)
            last = [Operation(f"{job}/{step}", job, step, order, choices, family, fitting, last)]
            order.operations += last
        return last[0]

    orders = []
    dates = [0.0] * 6 + [draw.uniform(0, days) for _ in range(days)]
    for order in arrivals(
        draw, dates, 0.08, lambda urgent: draw.uniform(8, 11) if urgent else draw.uniform(10, 20)
    ):
        parts = [add_part(order, f"{order.key}-{n}") for n in range(draw.randint(4, 8))]
        trial = durations(draw, "trial", centres["trial"], 3)
        order.operations.append(
            Operation(f"{order.key}/1", order.key, 1, order, trial, None, 4 * HOUR, parts)
        )
        orders.append(order)
    return Shop(machines_of(centres, shifts), orders, shifts, days)


def small_orders(seed: int, days: int, orders_a_day: float = 14) -> Shop:
    """Turned and milled parts of six families, in two shifts. A setup is half as long as the work
    after it, so the shop keeps up only by running a family together."""
    draw = random.Random(seed)
    shifts = [
        (weekday, *hours)
        for weekday in range(1, 6)
        for hours in ((time(6), time(14)), (time(14), time(22)))
    ]
    families = [f"family-{n}" for n in range(6)]

    def setups() -> dict[str, int]:
        return {family: 900 * draw.randint(2, 8) for family in families}

    centres = {
        "saw": Centre(1),
        "turn": Centre(4, setups=setups()),
        "mill": Centre(4, setups=setups()),
        "grind": Centre(2, setups=setups()),
        "wire": Centre(2, round_the_clock=True),
        "inspect": Centre(1),
    }
    # The centre, the share of orders that go there, and their mean hours.
    route = (
        ("saw", 0.7, 1.0),
        ("turn", 0.9, 2.8),
        ("mill", 0.8, 2.2),
        ("turn", 0.2, 1.5),
        ("wire", 0.4, 7.0),
        ("grind", 0.5, 2.2),
        ("mill", 0.3, 2.0),
        ("inspect", 1.0, 0.6),
    )
    dates = [0.0] * round(2 * orders_a_day)
    dates += [draw.uniform(0, days) for _ in range(round(days * orders_a_day))]
    orders = []
    for order in arrivals(
        draw, dates, 0.03, lambda urgent: draw.uniform(3, 5) if urgent else draw.uniform(4, 10)
    ):
        family, lot = draw.choice(families), draw.uniform(0.4, 1.6)
        last: list[Operation] = []
        steps = [(name, hours) for name, share, hours in route if draw.random() < share]
        for step, (name, hours) in enumerate(steps, 1):
            choices = durations(draw, name, centres[name], hours * lot * draw.uniform(0.7, 1.3))
            key = f"{order.key}/{step}"
            last = [Operation(key, order.key, step, order, choices, family, 0, last)]
            order.operations += last
        orders.append(order)
    return Shop(machines_of(centres, shifts), orders, shifts, days)


def scarce_setters(seed: int, days: int, orders_a_day: float = 12) -> Shop:
    """The shop of small orders, in which one setter a shift does all setups of ten machines."""
    shop = small_orders(seed, days, orders_a_day)
    for machine in shop.machines.values():
        machine.needs_setter = bool(machine.setups)
    for number, begins in enumerate(sorted({starts for _, starts, _ in shop.shifts}), 1):
        shifts = [shift for shift in shop.shifts if shift[1] == begins]
        calendar = working_time.weekly(ORIGIN, ZONE, shifts, [])
        shop.setters.append(Setter(f"setter-{number}", shifts, calendar))
    return shop


SHOPS: dict[str, Callable[[int, int], Shop]] = {
    "moulds": moulds,
    "small-orders": small_orders,
    "setters": scarce_setters,
}
