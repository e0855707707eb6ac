"""A quick plan of a public instance, for the peer to start from."""

import heapq
from collections import defaultdict
from graphlib import TopologicalSorter
from itertools import product
from operator import gt, sub

from instances import Instance, Schedule
from pooled import Pooled


class Machines:
    """Work goes after all that its machine has so far."""

    def __init__(self) -> None:
        self.free: dict[int, int] = defaultdict(int)

    def earliest(self, operation: int, machine: int, ready: int, duration: int) -> int:
        return max(ready, self.free[machine])

    def book(self, operation: int, machine: int, start: int, end: int) -> None:
        self.free[machine] = end


class MachinesAndPools(Machines):
    """Work goes into the first gap that its machine and its pools have."""

    def __init__(self, pooled: Pooled) -> None:
        self.pooled = pooled
        self.busy: set[tuple[int, int]] = set()  # (machine, instant)
        self.left: dict[int, list[int]] = defaultdict(lambda: pooled.capacities)  # by instant

    def earliest(self, operation: int, machine: int, ready: int, duration: int) -> int:
        start = at = ready
        while at < start + duration:
            short = any(map(gt, self.pooled.amounts[operation], self.left[at]))
            if short or (machine, at) in self.busy:
                start = at + 1
            at += 1
        return start

    def book(self, operation: int, machine: int, start: int, end: int) -> None:
        for at in range(start, end):
            self.busy.add((machine, at))
            self.left[at] = list(map(sub, self.left[at], self.pooled.amounts[operation]))


def list_schedule(instance: Instance, booked: Machines, reach: float, thrift: float) -> Schedule:
    """Takes operations by their ready time less `reach` times the work that remains, and gives
    each the machine with the least end plus `thrift` times its duration."""
    operations = instance.operations
    followers: dict[int, list[int]] = {operation: [] for operation in range(len(operations))}
    waits = [0] * len(operations)
    for before, after in instance.arcs:
        followers[before].append(after)
        waits[after] += 1
    remaining = [0] * len(operations)
    for operation in TopologicalSorter(followers).static_order():
        remaining[operation] = min(operations[operation].values()) + max(
            (remaining[after] for after in followers[operation]), default=0
        )

    ready = [0] * len(operations)
    schedule = [(0, 0)] * len(operations)
    queue = sorted((-reach * remaining[o], o) for o in followers if waits[o] == 0)
    while queue:
        _, operation = heapq.heappop(queue)
        _, machine, start = min(
            (start + (1 + thrift) * duration, machine, start)
            for machine, duration in operations[operation].items()
            for start in [booked.earliest(operation, machine, ready[operation], duration)]
        )
        schedule[operation] = machine, start
        end = start + operations[operation][machine]
        booked.book(operation, machine, start, end)
        for after in followers[operation]:
            ready[after] = max(ready[after], end)
            waits[after] -= 1
            if waits[after] == 0:
                heapq.heappush(queue, (ready[after] - reach * remaining[after], after))
    return schedule


def warm_start(instance: Instance) -> Schedule:
    plans = (list_schedule(instance, Machines(), *rule) for rule in product((0.2, 1, 5), (0, 2)))
    return min(plans, key=instance.makespan_of)


def pooled_warm_start(pooled: Pooled) -> Schedule:
    """A slow machine also holds the pools for longer, so it tries more thrift as well."""
    rules = product((0.2, 1, 5, 100), (0, 2, 20))
    plans = (list_schedule(pooled.instance, MachinesAndPools(pooled), *rule) for rule in rules)
    return min(plans, key=pooled.makespan_of)
