"""The peer on a batch shop that works round the clock: native CP-SAT, with the rule of overlap."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from ortools.sat.python import cp_model

import batch_shop
import peer
from batch_shop import Lot, Place, Step
from instances import InvalidPlan
from results import Figures


@dataclass(frozen=True)
class Task:
    lot: Lot
    step: Step
    start: cp_model.IntVar
    end: cp_model.IntVar
    chosen: dict[str, cp_model.IntVar]

    def time_for(self, pieces: int | None) -> cp_model.LinearExpr:
        times = [self.lot.time_for(pieces, self.step, machine) for machine in self.chosen]
        return cp_model.LinearExpr.weighted_sum(list(self.chosen.values()), times)

    def place(self, solver: cp_model.CpSolver) -> Place:
        machine = next(machine for machine, there in self.chosen.items() if solver.value(there))
        return Place(machine, solver.value(self.start), solver.value(self.end))


def build(lots: list[Lot]) -> tuple[cp_model.CpModel, list[list[Task]]]:
    model, on_machine = cp_model.CpModel(), defaultdict(list)
    horizon = max(lot.release for lot in lots) + sum(
        step.transfer + max(lot.machining(step, machine) for machine in step.per_piece)
        for lot in lots
        for step in lot.steps
    )

    def add_task(lot: Lot, step: Step) -> Task:
        start, end = (model.new_int_var(lot.release, horizon, "") for _ in range(2))
        task = Task(lot, step, start, end, {m: model.new_bool_var("") for m in step.per_piece})
        model.add_exactly_one(task.chosen.values())
        model.add(end == start + task.time_for(None))
        for machine, there in task.chosen.items():
            length = lot.machining(step, machine)
            span = model.new_optional_fixed_size_interval_var(start, length, there, "")
            on_machine[machine].append(span)
        return task

    routes = [[add_task(lot, step) for step in lot.steps] for lot in lots]
    makespan = model.new_int_var(0, horizon, "")
    for route in routes:
        for sender, receiver in pairwise(route):
            pieces, transfer = sender.step.send_ahead, sender.step.transfer
            model.add(receiver.start >= sender.start + sender.time_for(pieces) + transfer)
            model.add(receiver.end >= sender.end + transfer + receiver.time_for(pieces))
        model.add(route[-1].end <= makespan)
    for rivals in on_machine.values():
        model.add_no_overlap(rivals)
    model.minimize(makespan)
    return model, routes


def solve(lots: list[Lot], seconds: float, workers: int, seed: int) -> Figures:
    model, routes = build(lots)
    solver, found, figures = peer.run(model, seconds, workers, seed)
    if not found:
        raise InvalidPlan("CP-SAT has found no plan")
    plan = [[task.place(solver) for task in route] for route in routes]
    batch_shop.check(lots, plan)
    return {
        "optimal": figures["optimal"],
        "bound": round(solver.best_objective_bound),
        "peer_makespan": batch_shop.makespan(plan),
    }
