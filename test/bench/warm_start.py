"""A quick plan of a public instance, for the peer to start from."""

import heapq
from collections import defaultdict
from graphlib import TopologicalSorter

from instances import Instance, Schedule


def list_schedule(instance: Instance, reach: float, thrift: float) -> Schedule:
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
    free: dict[int, int] = defaultdict(int)
    schedule = [(0, 0)] * len(operations)
    queue = sorted((-reach * remaining[o], o) for o in followers if waits[o] == 0)
    while queue:
        _, operation = heapq.heappop(queue)
        _, machine = min(
            (max(ready[operation], free[machine]) + (1 + thrift) * duration, machine)
            for machine, duration in operations[operation].items()
        )
        start = max(ready[operation], free[machine])
        schedule[operation] = machine, start
        free[machine] = start + operations[operation][machine]
        for after in followers[operation]:
            ready[after] = max(ready[after], free[machine])
            waits[after] -= 1
            if waits[after] == 0:
                heapq.heappush(queue, (ready[after] - reach * remaining[after], after))
    return schedule


def warm_start(instance: Instance) -> Schedule:
    plans = (list_schedule(instance, reach, thrift) for reach in (0.2, 1, 5) for thrift in (0, 2))
    return min(plans, key=instance.makespan_of)
