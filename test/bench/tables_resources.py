"""The tables on shops with operators and tools."""

from statistics import mean, median

from gaps import mean_by_instance
from markdown import grouped, number, spread, table
from results import Result

SOLVERS = {"dfjsp": "dfjsp", "peer": "CP-SAT"}


def pools(results: list[Result]) -> str:
    rows = []
    for (group, seconds, variant), runs in sorted(
        grouped(results, "pools", lambda r: (r.case.group, r.case.seconds, r.case.variant))
    ):
        gaps = [run.figures["makespan"] / run.figures["best_known"] - 1 for run in runs]
        rows.append(
            [group, SOLVERS[variant], f"{seconds:g} s", len(runs), f"{mean(gaps):.2%}"]
            + [f"{max(gaps):.2%}", sum(gap <= 0 for gap in gaps)]
            + [f"{mean(run.figures['elapsed'] for run in runs):.1f} s"]
        )
    header = ["set", "solver", "limit", "runs", "mean gap", "worst", "best known reached"]
    return table("PSPLIB as pools of tools", [*header, "mean time"], rows)


def makespans(runs: list[Result], variant: str) -> dict[str, float]:
    found = [(r.case.instance, r.figures["makespan"]) for r in runs if r.case.variant == variant]
    return {name: value for name, value in mean_by_instance(found).items() if value}


def comparison(runs: list[Result]) -> list[object]:
    """Over the instances that both solvers ran, or all of them if only one ran any."""
    ours, peer = makespans(runs, "dfjsp"), makespans(runs, "peer")
    pairs = {name: (value, peer[name]) for name, value in ours.items() if name in peer}
    if not pairs:
        means = [number(mean(found.values())) if found else "" for found in (ours, peer)]
        return [len(ours | peer), *means, "", "", ""]
    lost = [f"{name} ({number(a)}, {number(b)})" for name, (a, b) in pairs.items() if a > b]
    return [
        len(pairs),
        *(number(mean(values)) for values in zip(*pairs.values(), strict=True)),
        sum(a < b for a, b in pairs.values()),
        f"{len(pairs) - len(lost)} ({1 - len(lost) / len(pairs):.0%})",
        ", ".join(lost),
    ]


def operators(results: list[Result]) -> str:
    rows = []
    for seconds, runs in grouped(results, "operators", lambda r: r.case.seconds):
        sets = dict(grouped(runs, "operators", lambda r: r.case.group))
        if len(sets) > 1:
            sets["all"] = runs
        rows += [[name, f"{seconds:g} s", *comparison(part)] for name, part in sets.items()]
    header = ["set", "limit", "instances", "mean makespan, dfjsp", "CP-SAT", "dfjsp is better"]
    header += ["at least as good", "where worse (dfjsp, CP-SAT)"]
    return table("Half as many operators as machines", header, rows)


def staffed(results: list[Result]) -> str:
    rows = [
        [name, len(runs)]
        + [spread(runs, figure) for figure in ("operations", "people", "tools", "bookings")]
        + [f"{median(run.figures['elapsed'] for run in runs):.2f} s"]
        + [f"{max(run.figures['peak_mb'] for run in runs):.0f} MB"]
        for name, runs in grouped(results, "staffed", lambda r: r.case.instance)
    ]
    header = ["shop", "seeds", "operations planned", "people", "tools", "bookings", "whole call"]
    return table("A first plan with people and tools", [*header, "peak memory"], rows)
