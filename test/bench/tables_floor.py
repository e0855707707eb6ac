"""The tables on the simulated floor, and on weighted tardiness."""

from statistics import mean

from floor.follow import WAYS
from markdown import grouped, number, spread, table
from results import Result
from suite_floor import VARIANTS


def total(runs: list[Result], figure: str, rule: str | None = None) -> float:
    return float(sum((r.figures["rules"][rule] if rule else r.figures)[figure] for r in runs))


def share(runs: list[Result], tally: str) -> str:
    part, whole = (sum(r.figures["tallies"].get(tally, (0, 0))[i] for r in runs) for i in (0, 1))
    return f"{part / whole:.0%}" if whole else ""


def floor(results: list[Result]) -> str:
    """The best rule is the one with the least tardiness over the same seeds."""
    rows = []
    for (kind, variant, seconds), runs in sorted(
        grouped(results, "floor", lambda r: (r.case.instance, r.case.variant, r.case.seconds))
    ):
        way, settings = VARIANTS[variant]
        best, rule = min((total(runs, "tardiness", r), r) for r in runs[0].figures["rules"])
        late = (number(total(runs, "late_jobs", by) / len(runs)) for by in (None, rule))
        rows.append(
            [kind, WAYS[way], settings and f"`{settings}`", f"{seconds:g} s", len(runs)]
            + [f"{best / len(runs):,.0f} h ({rule})", f"{total(runs, 'tardiness') / best:.2f}"]
            + [" / ".join(late)]
            + [share(runs, tally) for tally in ("morning", "breakdown", "rush", "off_the_list")]
        )
    header = ["shop", "machines", "settings", "limit", "seeds", "the best rule", "share of it"]
    header += ["late orders, ours / the rule's", "reshuffled by a morning", "a breakdown"]
    header += ["a rush order", "off the list"]
    return table("Two simulated months: real tardiness", header, rows)


def setters(results: list[Result]) -> str:
    """Means over the seeds. Every variant has the same days, so the rules are listed once."""
    figures = ("tardiness", "late_jobs", "setup_hours", "hours_without_setter")
    here = [result for result in results if result.case.instance == "setters"]
    days = list({r.case.seed: r for r in here}.values())
    policies: list[tuple[str, list[Result], str | None]] = [
        (f"dfjsp, `{variant}`, {seconds:g} s", runs, None)
        for (variant, seconds), runs in grouped(
            here, "floor", lambda r: (r.case.variant, r.case.seconds)
        )
    ]
    policies += [(rule, days, rule) for run in days[:1] for rule in run.figures["rules"]]
    rows = [
        [name, len(runs), *(f"{total(runs, figure, rule) / len(runs):,.0f}" for figure in figures)]
        for name, runs, rule in policies
    ]
    header = ["policy", "seeds", "tardiness, h", "late orders", "setups, h"]
    return table("The floor with scarce setters", [*header, "machines lack a setter, h"], rows)


def still(results: list[Result]) -> str:
    rows = [
        [name, len(runs), f"{max(run.figures['reshuffled'] for run in runs):.1%}"]
        + [spread(runs, "next_ms"), spread(runs, "refresh_ms")]
        for name, runs in grouped(results, "still", lambda r: r.case.instance)
    ]
    header = ["shop", "seeds", "a second run reshuffles of two days, at worst"]
    header += ["`dfjsp_next` on the slowest machine, ms", "`refresh`, ms"]
    return table("Between runs", header, rows)


def tardiness(results: list[Result]) -> str:
    """A gap needs a best known value above 0. The sums leave nothing out."""
    rows = []
    for (solver, seconds), runs in grouped(
        results, "tardiness", lambda r: (r.case.variant, r.case.seconds)
    ):
        pairs = [(r.figures["tardiness"], r.figures["best_known"]) for r in runs]
        gaps = [found / best - 1 for found, best in pairs if best] or [0]
        sums = total(runs, "tardiness") / max(total(runs, "best_known"), 1) - 1
        rows.append(
            [solver, f"{seconds:g} s", len(runs), f"{mean(gaps):.1%}", f"{max(gaps):.1%}"]
            + [f"{sums:.1%}", sum(found <= best for found, best in pairs)]
        )
    header = [
        "solver",
        "limit",
        "runs",
        "mean gap",
        "worst",
        "gap of the sums",
        "best known reached",
    ]
    return table("Lawrence's instances with weighted tardiness", header, rows)
