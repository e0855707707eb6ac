"""Works a shop until its last order is done.

A seed gives every policy the same orders, true durations and breakdowns. A policy only answers
what a free machine or fitter takes next, and which machine gets a setter that several want.
"""

from __future__ import annotations

import heapq
import itertools
import random
from dataclasses import dataclass
from typing import Protocol

from floor.model import DAY, HOUR, Machine, Operation, Order, Setter, Shop
from instances import InvalidPlan
from working_time import ROUND_THE_CLOCK

PLANNING_HOUR = 5  # UTC
DAYS_BETWEEN_BREAKDOWNS = 3
REPAIR_HOURS = (2, 4, 8, 8, 24)


@dataclass
class Breakdown:
    machine: Machine
    length: int


class Morning:
    pass


News = Order | Breakdown | Morning


class Policy(Protocol):
    def notice(self, floor: Floor, news: News) -> None: ...
    def machining(self, floor: Floor, machine: Machine) -> Operation | None: ...
    def fitting(self, floor: Floor, fitter: Machine) -> Operation | None: ...
    def turn(self, floor: Floor, machine: Machine, operation: Operation) -> tuple[float, ...]: ...


class Floor:
    def __init__(self, shop: Shop, seed: int, noise: float = 0.3) -> None:
        """`noise` is the sigma of the log of true over estimated time. Their mean ratio is 1."""
        draw = random.Random(seed)
        self.shop = shop
        self.now = 0
        self.unstarted: list[Operation] = []
        self.to_fit: list[Operation] = []
        self.setup_time = 0
        self.half_set: dict[Machine, tuple[Operation, int]] = {}  # with the setup that is left
        self.waiting: list[Machine] = []  # idle, with work that lacks only a setter
        self.waiting_time = 0
        self.agenda: list[tuple[int, int, News | None]] = []
        self.tickets = itertools.count()
        for order in shop.orders:
            self.expect(order.known_at, order)
            self.expect(order.release)
            for operation in order.operations:
                operation.overrun = draw.lognormvariate(-(noise**2) / 2, noise)
        breakable = [
            machine
            for machine in shop.machines.values()
            if machine.kind == "machine" and machine.calendar is ROUND_THE_CLOCK
        ]
        at = float(DAY)
        while at < shop.days * DAY:
            at += draw.expovariate(1 / DAYS_BETWEEN_BREAKDOWNS) * DAY
            self.expect(
                int(at), Breakdown(draw.choice(breakable), draw.choice(REPAIR_HOURS) * HOUR)
            )
        self.expect(PLANNING_HOUR * HOUR, Morning())

    def expect(self, at: int, news: News | None = None) -> None:
        """Without news, it is an instant at which the machines look for work."""
        heapq.heappush(self.agenda, (at, next(self.tickets), news))

    def work(self, policy: Policy) -> None:
        shift_starts: set[int] = set()
        while any(order.end is None or order.end > self.now for order in self.shop.orders):
            at, _, news = heapq.heappop(self.agenda)
            self.waiting_time += sum(
                m.calendar.work_at(at) - m.calendar.work_at(self.now) for m in self.waiting
            )
            self.now = at
            if self.now > (self.shop.days + 365) * DAY:
                raise InvalidPlan("the floor has stalled")
            if news is not None:
                self.happen(news)
                policy.notice(self, news)
            if self.agenda[0][0] == self.now:
                continue
            for machine in self.shop.machines.values():
                if machine.running and machine.free_at <= self.now:
                    self.leave(machine, machine.running)
            for machine in self.shop.machines.values():
                opens = machine.first_working(self.now)
                if opens == self.now and not machine.needs_setter:
                    self.occupy(machine, policy)
                elif opens > self.now and opens not in shift_starts:
                    shift_starts.add(opens)
                    self.expect(opens)
            if self.shop.setters:
                self.occupy_with_setters(policy)
            for setter in self.shop.setters:
                comes = setter.calendar.start_of(setter.calendar.work_at(self.now))
                if comes > self.now and comes not in shift_starts:
                    shift_starts.add(comes)
                    self.expect(comes)

    def ready_for(self, machine: Machine) -> list[Operation]:
        return [o for o in self.unstarted if machine.key in o.durations and o.is_ready(self.now)]

    def startable_on(self, machine: Machine) -> list[Operation]:
        """The ready work, less what needs a setter while none is free."""
        ready = self.ready_for(machine)
        if machine.needs_setter and not self.free_setter():
            return [operation for operation in ready if not machine.setup(operation)]
        return ready

    def free_setter(self) -> Setter | None:
        there = (s for s in self.shop.setters if s.calendar.left_of_span(self.now))
        return next((setter for setter in there if setter.free_at <= self.now), None)

    def happen(self, news: News) -> None:
        if isinstance(news, Order):
            self.unstarted += news.operations
        elif isinstance(news, Morning):
            self.expect(self.now + DAY, news)
        else:  # running work pauses
            news.machine.free_at = max(news.machine.free_at, self.now) + news.length
            self.expect(news.machine.free_at)

    def leave(self, machine: Machine, operation: Operation) -> None:
        machine.running = None
        operation.machine_end = machine.free_at
        if operation.fitting:
            self.to_fit.append(operation)
        else:
            operation.end = operation.machine_end

    def occupy(self, machine: Machine, policy: Policy) -> None:
        fits = machine.kind == "fitter"
        while machine.free_at <= self.now:
            operation = policy.fitting(self, machine) if fits else policy.machining(self, machine)
            if operation is None:
                return
            self.expect(self.fit(machine, operation) if fits else self.begin(machine, operation))

    def fit(self, fitter: Machine, operation: Operation) -> int:
        self.to_fit.remove(operation)
        operation.order.fitter = fitter.key
        length = round(operation.fitting * operation.overrun)
        operation.end = fitter.free_at = fitter.after(self.now, length)
        return operation.end

    def begin(self, machine: Machine, operation: Operation) -> int:
        """Under every policy, a machine that needs no setter has used its wait for the setup."""
        self.unstarted.remove(operation)
        setup = machine.setup(operation)
        self.setup_time += setup
        operation.machine, operation.setup_start = machine.key, machine.free_at
        return self.run(machine, operation, max(self.now, machine.after(machine.free_at, setup)))

    def run(self, machine: Machine, operation: Operation, set_up_at: int) -> int:
        operation.start = machine.first_working(set_up_at)
        length = round(operation.durations[machine.key] * operation.overrun)
        end = machine.after(operation.start, length)
        if machine.kind == "subcontractor":
            operation.machine_end = operation.end = end
        else:
            machine.running, machine.free_at, machine.family = operation, end, operation.family
        return end

    def idle_with_setters(self) -> list[Machine]:
        return [
            machine
            for machine in self.shop.machines.values()
            if machine.needs_setter and machine not in self.half_set
            if machine.free_at <= self.now == machine.first_working(self.now)
        ]

    def occupy_with_setters(self, policy: Policy) -> None:
        """A setup that has begun is served first. Then work that needs no setup starts, and a free
        setter goes to the machine whose choice has the first turn."""
        for machine in list(self.half_set):
            if machine.free_at <= self.now and (setter := self.free_setter()):
                self.set_up(machine, setter, *self.half_set.pop(machine))
        while choices := [
            (machine, operation)
            for machine in self.idle_with_setters()
            if (operation := policy.machining(self, machine))
        ]:
            machine, operation = min(
                choices, key=lambda c: (c[0].setup(c[1]) > 0, policy.turn(self, *c))
            )
            if not (setup := machine.setup(operation)):
                self.expect(self.begin(machine, operation))
            elif setter := self.free_setter():
                self.unstarted.remove(operation)
                self.setup_time += setup
                operation.machine, operation.setup_start = machine.key, self.now
                self.set_up(machine, setter, operation, setup)
            else:
                raise InvalidPlan(f"{operation.key} is set up without a setter")
        self.waiting = [
            machine
            for machine in self.idle_with_setters()
            if self.ready_for(machine) and not self.startable_on(machine)
        ]

    def set_up(self, machine: Machine, setter: Setter, operation: Operation, left: int) -> None:
        """Until the setup or the setter's shift ends."""
        worked = min(left, setter.calendar.left_of_span(self.now))
        operation.setter = setter.key
        machine.free_at = setter.free_at = self.now + worked
        self.expect(setter.free_at)
        if worked < left:
            self.half_set[machine] = operation, left - worked
        else:
            self.expect(self.run(machine, operation, setter.free_at))

    def outcome(self) -> dict[str, float]:
        late = [max(0, (order.end or 0) - order.due) for order in self.shop.orders]
        return {
            "tardiness": sum(late) / HOUR,
            "late_jobs": sum(map(bool, late)),
            "orders": len(late),
            "setup_hours": self.setup_time / HOUR,
            "hours_without_setter": self.waiting_time / HOUR,
        }
