"""No plan at all: a free machine takes the most pressing work that is ready, urgent work first.

A free setter goes to the machine whose choice is the most pressing.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import partial

from floor.model import Machine, Operation, Order, Shop
from floor.simulation import Floor, News

# Of the time to the due date, the longest chain of work ahead, and the setup and work here.
RULES: dict[str, Callable[[int, float, float], float]] = {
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

    def key(self, now: int, operation: Operation, length: float) -> tuple[bool, float]:
        order = operation.order
        return not order.urgent, self.rule(order.due - now, self.chains[operation], length)

    def machining(self, floor: Floor, machine: Machine) -> Operation | None:
        work = floor.startable_on(machine)
        return min(work, key=partial(self.rank, floor.now, machine, work), default=None)

    def turn(self, floor: Floor, machine: Machine, operation: Operation) -> tuple[float, ...]:
        return self.rank(floor.now, machine, floor.startable_on(machine), operation)

    def rank(
        self, now: int, machine: Machine, work: list[Operation], operation: Operation
    ) -> tuple[float, ...]:
        """Of an operation among the work that the machine could start."""
        return self.key(now, operation, operation.durations[machine.key] + machine.setup(operation))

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


class SharingSetups(Dispatching):
    """The ratio, with a dearer setup that is shared among the ready work of its family."""

    SETUP_PRICE = 4  # about the best on the shop with setters

    def __init__(self) -> None:
        super().__init__("ratio")

    def rank(
        self, now: int, machine: Machine, work: list[Operation], operation: Operation
    ) -> tuple[float, ...]:
        sharers = sum(other.family == operation.family for other in work)
        setup = self.SETUP_PRICE * machine.setup(operation) / sharers
        return self.key(now, operation, operation.durations[machine.key] + setup)


class WholeFamilies(Dispatching):
    """A machine changes over only for urgent work, or when it has run out of its family. It then
    takes the family with the least time for its urgency."""

    SETUP_PRICE = 20  # so that the setter's time counts, and the machine's hardly does

    def __init__(self) -> None:
        super().__init__("ratio")

    def rank(
        self, now: int, machine: Machine, work: list[Operation], operation: Operation
    ) -> tuple[float, ...]:
        can_wait, ratio = self.key(now, operation, operation.durations[machine.key])
        if not (setup := machine.setup(operation)):
            return can_wait, 0, ratio
        family = [other for other in work if other.family == operation.family]
        length = self.SETUP_PRICE * setup + sum(o.durations[machine.key] for o in family)
        urgency = sum(1 / self.key(now, o, 1)[1] for o in family)
        return can_wait, length / urgency, ratio


def rules_for(shop: Shop) -> dict[str, Dispatching]:
    rules = {rule: Dispatching(rule) for rule in RULES}
    if shop.setters:
        rules |= {"shared setups": SharingSetups(), "whole families": WholeFamilies()}
    return rules
