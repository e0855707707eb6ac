"""Works a shop until its last order is done.

A seed gives every policy the same orders, true durations and breakdowns. A policy only answers
what a free machine or fitter takes next.
"""

from __future__ import annotations

import heapq
import itertools
import random
from dataclasses import dataclass
from typing import Protocol

from floor.model import DAY, HOUR, Machine, Operation, Order, Shop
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


class Floor:
    def __init__(self, shop: Shop, seed: int, noise: float = 0.3) -> None:
        """`noise` is the sigma of the log of true over estimated time. Their mean ratio is 1."""
        draw = random.Random(seed)
        self.shop = shop
        self.now = 0
        self.unstarted: list[Operation] = []
        self.to_fit: list[Operation] = []
        self.setup_time = 0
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
            self.now, _, news = heapq.heappop(self.agenda)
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
                if opens == self.now:
                    self.occupy(machine, policy)
                elif opens not in shift_starts:
                    shift_starts.add(opens)
                    self.expect(opens)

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
        """Under every policy, a machine that has waited has used that time for the setup."""
        self.unstarted.remove(operation)
        setup = machine.setup(operation)
        self.setup_time += setup
        operation.machine, operation.setup_start = machine.key, machine.free_at
        operation.start = machine.first_working(
            max(self.now, machine.after(machine.free_at, setup))
        )
        length = round(operation.durations[machine.key] * operation.overrun)
        end = machine.after(operation.start, length)
        if machine.kind == "subcontractor":
            operation.machine_end = operation.end = end
        else:
            machine.running, machine.free_at, machine.family = operation, end, operation.family
        return end

    def outcome(self) -> dict[str, float]:
        late = [max(0, (order.end or 0) - order.due) for order in self.shop.orders]
        return {
            "tardiness": sum(late) / HOUR,
            "late_jobs": sum(map(bool, late)),
            "orders": len(late),
            "setup_hours": self.setup_time / HOUR,
        }
