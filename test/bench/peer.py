"""The peer: native CP-SAT on PyJobShop's model of an instance."""

from ortools.sat.python import cp_model
from pyjobshop import Model, ScheduledTask, Solution
from pyjobshop.solvers.ortools.CPModel import CPModel

from catalogue import Entry
from instances import Instance, InvalidPlan
from results import Figures
from warm_start import warm_start


def build(instance: Instance) -> tuple[CPModel, list[int]]:
    """The model, started from a dispatched plan and bounded by it, and the machine of each mode."""
    first = warm_start(instance)
    horizon = instance.makespan_of(first)
    model = Model()
    numbers = sorted({machine for choices in instance.operations for machine in choices})
    machines = {number: model.add_machine() for number in numbers}
    tasks = [model.add_task(latest_start=horizon, latest_end=horizon) for _ in instance.operations]
    mode_machines: list[int] = []
    hints = []
    for task, choices, (chosen, start) in zip(tasks, instance.operations, first, strict=True):
        for machine, duration in choices.items():
            if machine == chosen:
                resources = [numbers.index(machine)]
                hints.append(ScheduledTask(len(mode_machines), resources, start, start + duration))
            model.add_mode(task, machines[machine], duration)
            mode_machines.append(machine)
    for before, after in instance.arcs:
        model.add_end_before_start(tasks[before], tasks[after])
    model.set_objective(weight_makespan=1)

    data = model.data()
    compiled = CPModel(data)
    compiled.variables.warmstart(Solution(data, hints))
    return compiled, mode_machines


class Trace(cp_model.CpSolverSolutionCallback):  # type: ignore[misc, unused-ignore]
    def __init__(self) -> None:
        super().__init__()
        self.points: list[tuple[float, int]] = []

    def on_solution_callback(self) -> None:
        self.points.append((round(self.wall_time, 3), round(self.objective_value)))


def solve(entry: Entry, seconds: float, workers: int, seed: int) -> Figures:
    """The clock is the solver's own, so building the model costs the peer nothing."""
    instance = entry.instance()
    compiled, mode_machines = build(instance)

    # PyJobShop's own solve() takes no callback.
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed
    solver.parameters.cp_model_probing_level = 0  # it takes seconds on a flexible shop
    trace = Trace()
    status = solver.solve(compiled.model, trace)

    makespan = None
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        modes = zip(mode_machines, compiled.variables.mode_vars, strict=True)
        machines = [machine for machine, chosen in modes if solver.value(chosen)]
        starts = [solver.value(task.start) for task in compiled.variables.task_vars]
        makespan = instance.makespan_of(list(zip(machines, starts, strict=True)))
        if makespan > trace.points[-1][1]:
            raise InvalidPlan(f"the plan ends at {makespan}, not at {trace.points[-1][1]}")
    elif status != cp_model.UNKNOWN:
        raise InvalidPlan(f"CP-SAT answers {solver.status_name(status)}")
    return {
        "makespan": makespan,
        "best_known": entry.best_known,
        "optimal": status == cp_model.OPTIMAL,
        "elapsed": solver.wall_time,
        "trace": trace.points,
    }
