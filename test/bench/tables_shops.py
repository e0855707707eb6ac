"""The tables on the paper's shop and on generated shops. A range is over seeds."""

from statistics import mean

from markdown import grouped, number, spread, table
from results import Result

INITIAL_PLANS = {
    "makespan": ("`selection = 'makespan'`", ""),
    "default": ("default settings", ""),
    "just_in_time": ("`just_in_time`, `selection = 'due_deviation'`", ""),
    "moga": ("`moga`", "139, 301, 97"),
    "nsga2": ("`nsga2`", "180, 337, 5"),
}
EVENTS = {"urgent": "184, 348.5", "breakdown": "151, 320", "periodic": "184, 258"}
EVENT_HOUR = 100


def paper(results: list[Result]) -> str:
    initial, events, others = [], [], []
    for (variant, seconds), runs in grouped(
        results, "paper", lambda r: (r.case.variant, r.case.seconds)
    ):
        if variant in INITIAL_PLANS:
            title, published = INITIAL_PLANS[variant]
            effort = f"{seconds:g} s" if seconds else "100 generations"
            figures = [spread(runs, figure) for figure in ("hours", "due_deviation", "plans")]
            initial.append([title, effort, len(runs), *figures, published])
        elif variant in EVENTS:
            figures = [spread(runs, figure) for figure in ("instability", "late_jobs")]
            longest = f"{max(run.figures['elapsed'] for run in runs):.2f} s"
            end = spread(runs, "hours", EVENT_HOUR)
            events.append([variant, len(runs), end, *figures, longest, EVENTS[variant]])
        elif variant == "unchanged":
            moves = ", ".join(
                f"{f['moved']} for {number(f['hours_before'] - f['hours'])} h"
                for f in (run.figures for run in runs)
            )
            others.append([f"A second {seconds:g} s run: starts moved, for makespan saved", moves])
        else:
            first, later = (1000 * runs[0].figures[figure] for figure in ("elapsed", "median"))
            others.append(["Three operations, a connection's first call", f"{number(first)} ms"])
            others.append(["Three operations, median of 20 more", f"{number(later)} ms"])
    return (
        table(
            "The paper's shop: median (range), in hours",
            ["run", "effort", "seeds", "makespan", "due deviation", "plans", "in the paper"],
            initial,
        )
        + table(
            "The paper's events, from the stand-in plan",
            ["event", "seeds", "end", "instability", "late jobs", "took", "the paper's end, f3"],
            events,
        )
        + table("When there is little to do", ["run", "result"], others)
    )


def mould(results: list[Result]) -> str:
    def lateness(plans: list[dict[str, float]]) -> str:
        hours, late = (mean(plan[name] for plan in plans) for name in ("tardiness", "late_jobs"))
        return f"{hours:,.0f} h, {number(late)} late"

    rows = []
    rules: list[str] = []
    for (name, seconds), runs in grouped(
        results, "mould", lambda r: (f"{r.case.instance} {r.case.variant}".strip(), r.case.seconds)
    ):
        figures = [run.figures for run in runs]
        rules = list(figures[0]["rules"])
        ratios = [f["ratio"] for f in figures if f["ratio"] is not None]
        rows.append(
            [name, len(runs), number(mean(f["moulds"] for f in figures)), f"{seconds:g} s"]
            + [lateness([f["rules"][rule] for f in figures]) for rule in rules]
            + [lateness(figures)]
            + [f"{mean(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})" if ratios else ""]
        )
    header = ["shop", "seeds", "moulds", "limit", *rules, "dfjsp", "share of the better rule"]
    return table("The generated mould shop: mean total tardiness", header, rows)


def scale(results: list[Result]) -> str:
    rows = [
        [name, f"{f['operations']:,}", f"{f['elapsed']:.2f} s"]
        + [f"{f['peak_mb']:.0f} MB", f"{f['shared_mb']:.0f} MB"]
        for name, runs in grouped(results, "scale", lambda r: r.case.instance)
        for f in [runs[0].figures]
    ]
    header = ["shop", "operations planned", "whole call", "peak memory", "of it shared buffers"]
    return table("A first plan", header, rows)


def routing(results: list[Result]) -> str:
    rows = [
        [name, f"{runs[0].figures['elapsed']:.1f} s", f"{runs[0].figures['again']:.1f} s"]
        for name, runs in grouped(results, "routing", lambda r: r.case.instance)
    ]
    header = ["command and rows", "first load", "the same rows again"]
    return table("An order book through dfjsp.routing", header, rows)


def views(results: list[Result]) -> str:
    rows = [
        [shop, query, number(ms)]
        for shop, runs in grouped(results, "views", lambda r: r.case.instance)
        for run in runs
        for query, ms in run.figures["ms"].items()
    ]
    return table("Views and the report", ["shop", "query", "median, ms"], rows)


def threads(results: list[Result]) -> str:
    rows = []
    for (name, seconds), runs in grouped(
        results, "threads", lambda r: (r.case.instance, r.case.seconds)
    ):
        one, two = (
            [f["moves"] / f["elapsed"] for run in runs if (f := run.figures)["threads"] == count]
            for count in (1, 2)
        )
        if any(one) and two:
            speeds = [f"{mean(speed):,.0f}" for speed in (one, two)]
            rows.append([name, f"{seconds:g} s", *speeds, f"{mean(two) / mean(one):.2f}"])
    return table("Moves a second", ["shop", "limit", "one thread", "two threads", "ratio"], rows)


def fronts(results: list[Result]) -> str:
    rows = []
    for (second, seconds), runs in grouped(
        results, "fronts", lambda r: (r.case.variant, r.case.seconds)
    ):
        shares = [run.figures["ratio"] for run in runs]
        points = [point in run.figures["found"] for run in runs for point in run.figures["exact"]]
        rows.append(
            [second, len(runs), f"{seconds:g} s", f"{mean(shares):.1%}", f"{min(shares):.1%}"]
            + [f"{sum(points)} of {len(points)}"]
        )
    header = ["makespan against", "runs", "limit", "mean", "worst", "exact points found"]
    return table("Share of the exact front's hypervolume", header, rows)
