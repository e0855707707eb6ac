"""The peer on instances with pools: native CP-SAT, with a cumulative constraint for each pool."""

from collections import defaultdict

from ortools.sat.python import cp_model

import peer
from instances import InvalidPlan
from pooled import Pooled
from results import Figures
from warm_start import pooled_warm_start


class Model:
    """It starts from a dispatched plan, which also bounds the makespan."""

    def __init__(self, pooled: Pooled) -> None:
        first = pooled_warm_start(pooled)
        self.horizon = pooled.makespan_of(first)
        self.model = model = cp_model.CpModel()
        self.starts: list[cp_model.IntVar] = []
        self.chosen: list[dict[int, cp_model.IntVar]] = []
        self.on_machine: dict[int, list[cp_model.IntervalVar]] = defaultdict(list)
        spans = [
            self.add_operation(choices, *placed)
            for choices, placed in zip(pooled.instance.operations, first, strict=True)
        ]
        makespan = self.instant(self.horizon)
        for before, after in pooled.instance.arcs:
            model.add(spans[before].end_expr() <= self.starts[after])
        for span in spans:
            model.add(span.end_expr() <= makespan)
        for rivals in self.on_machine.values():
            model.add_no_overlap(rivals)
        for pool, capacity in enumerate(pooled.capacities):
            amounts = [row[pool] for row in pooled.amounts]
            model.add_cumulative(spans, amounts, capacity)
            # Redundant, but it gives the bound, and leads the search to the faster machines.
            work = sum(n * span.size_expr() for n, span in zip(amounts, spans, strict=True))
            model.add(work <= capacity * makespan)
        model.minimize(makespan)

    def instant(self, hint: int) -> cp_model.IntVar:
        variable = self.model.new_int_var(0, self.horizon, "")
        self.model.add_hint(variable, hint)
        return variable

    def add_operation(self, choices: dict[int, int], first: int, at: int) -> cp_model.IntervalVar:
        """In the first plan it starts `at` on the machine `first`."""
        model, start = self.model, self.instant(at)
        chosen = {machine: model.new_bool_var("") for machine in choices}
        self.starts.append(start)
        self.chosen.append(chosen)
        model.add_exactly_one(chosen.values())
        for machine, there in chosen.items():
            model.add_hint(there, machine == first)
            self.on_machine[machine].append(
                model.new_optional_fixed_size_interval_var(start, choices[machine], there, "")
            )
        lengths = sorted(set(choices.values()))
        if len(lengths) == 1:
            return model.new_fixed_size_interval_var(start, lengths[0], "")
        length = model.new_int_var_from_domain(cp_model.Domain.from_values(lengths), "")
        model.add_hint(length, choices[first])
        model.add(length == sum(choices[machine] * there for machine, there in chosen.items()))
        return model.new_interval_var(start, length, self.instant(at + choices[first]), "")


def solve(pooled: Pooled, seconds: float, workers: int, seed: int) -> Figures:
    """If it finds nothing in its time, it has the plan that it was given."""
    built = Model(pooled)
    solver, found, figures = peer.run(built.model, seconds, workers, seed)
    if not found:
        return figures | {"makespan": built.horizon}
    machines = [m for chosen in built.chosen for m, there in chosen.items() if solver.value(there)]
    makespan = pooled.makespan_of(list(zip(machines, map(solver.value, built.starts), strict=True)))
    if makespan > solver.objective_value:
        raise InvalidPlan(f"the plan ends at {makespan}, not at {solver.objective_value}")
    return figures | {"makespan": makespan}
