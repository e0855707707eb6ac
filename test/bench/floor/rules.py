"""No plan at all: a free machine takes the most pressing work that is ready, urgent work first."""

from collections import Counter, defaultdict
from collections.abc import Callable

from floor.model import Machine, Operation, Order
from floor.simulation import Floor, News

# Of the time to the due date, the longest chain of work ahead, and the setup and work here.
RULES: dict[str, Callable[[int, float, int], float]] = {
    "due date": lambda left, chain, length: left,
    "slack": lambda left, chain, length: left - 3 * chain,
    "ratio": lambda left, chain, length: length * max(1, left / chain / 2),
}


class Dispatching:
    def __init__(self, rule: str) -> None:
        self.rule = RULES[rule]
        self.chains: dict[Operation, float] = defaultdict(float)
        self.fitter_loads: Counter[str] = Counter()

    def notice(self, floor: Floor, news: News) -> None:
        for operation in reversed(news.operations) if isinstance(news, Order) else ():
            self.chains[operation] += min(operation.durations.values()) + operation.fitting
            for before in operation.befores:
                self.chains[before] = max(self.chains[before], self.chains[operation])

    def key(self, now: int, operation: Operation, length: int) -> tuple[bool, float]:
        order = operation.order
        return not order.urgent, self.rule(order.due - now, self.chains[operation], length)

    def machining(self, floor: Floor, machine: Machine) -> Operation | None:
        return min(
            (o for o in floor.unstarted if machine.key in o.durations and o.is_ready(floor.now)),
            key=lambda o: self.key(floor.now, o, o.durations[machine.key] + machine.setup(o)),
            default=None,
        )

    def fitting(self, floor: Floor, fitter: Machine) -> Operation | None:
        """An order stays with the fitter who had the least work when it first needed one."""
        fitters = [key for key, other in floor.shop.machines.items() if other.kind == "fitter"]
        for order in (operation.order for operation in floor.to_fit):
            if order.fitter is None:
                order.fitter = min(fitters, key=self.fitter_loads.__getitem__)
                self.fitter_loads[order.fitter] += sum(o.fitting for o in order.operations)
        return min(
            (o for o in floor.to_fit if o.order.fitter == fitter.key),
            key=lambda o: self.key(floor.now, o, o.fitting),
            default=None,
        )
