"""The tables on quantities, overlap and reports."""

from statistics import mean, median

from markdown import grouped, number, table
from results import Result

REPLAYED = {
    "operations": ("operations", ",d"),
    "mornings": ("runs", ",d"),
    "reports": ("reports", ",d"),
    "refused": ("reports refused", ",d"),
    "errors": ("errors of `dfjsp_check`", ",d"),
    "wrong": ("statuses that differ from the log's", ",d"),
    "open": ("open operations, over all runs", ",d"),
    "paused": ("of those, paused", ",d"),
    "right": ("work left is the log's, to the minute", ".1%"),
    "by_the_rule": ("work left follows from the reports, to the minute", ".1%"),
    "seen": ("all work left, as a share of the log's", ".1%"),
    "median_true_hours": ("median work left in the log, hours", ".1f"),
    "median_miss_hours": ("median error, hours", ".1f"),
    "p90_miss_hours": ("90th percentile of the error, hours", ".1f"),
    "ends_at_once": ("ends at once, with over half an hour left", ".1%"),
}
GAINS = {
    "shortest_hours": "shortest makespan, hours",
    "hours": "makespan, hours",
    "lead_hours": "mean lead time, hours",
    "tardiness": "total lateness, hours",
    "late_jobs": "late lots",
}


def replay(results: list[Result]) -> str:
    runs = {run.case.variant: run.figures for run in results if run.case.suite == "replay"}
    if not runs:
        return ""
    rows = [
        [label, *(format(figures[name], form) for figures in runs.values())]
        for name, (label, form) in REPLAYED.items()
    ]
    for code in sorted({code for figures in runs.values() for code in figures["warnings"]}):
        counts = [figures["warnings"].get(code, [0]) for figures in runs.values()]
        label = f"warnings `{code}` after a run: median, most"
        rows.append([label, *(f"{median(found):g}, {max(found)}" for found in counts)])
    return table("Dafna Levy's log of a machine shop, replayed", ["figure", *runs], rows)


def overlap(results: list[Result]) -> str:
    """Means over the seeds that both variants ran."""
    rows = []
    for (name, seconds), runs in grouped(
        results, "overlap", lambda r: (r.case.instance, r.case.seconds)
    ):
        seeds = grouped(runs, "overlap", lambda r: r.case.seed)
        pairs = [{r.case.variant: r.figures for r in both} for _, both in seeds if len(both) == 2]
        for figure, label in GAINS.items() if pairs else ():
            whole, ahead = (mean(pair[v][figure] for pair in pairs) for v in ("whole", "ahead"))
            change = f"{ahead / whole - 1:+.1%}" if whole else ""
            rows.append(
                [name, f"{seconds:g} s", len(pairs), label, number(whole), number(ahead), change]
            )
    header = ["shop", "limit", "seeds", "figure", "whole lots", "with `send_ahead`", "change"]
    return table("What overlap gains in a batch shop", header, rows)


def optimum(results: list[Result]) -> str:
    """Where CP-SAT has proved no optimum, the gap is to its best plan."""
    rows = []
    for (name, seconds), runs in grouped(
        results, "optimum", lambda r: (r.case.instance, r.case.seconds)
    ):
        gaps = [run.figures["makespan"] / run.figures["peer_makespan"] - 1 for run in runs]
        rows.append(
            [name, number(mean(run.figures["operations"] for run in runs)), f"{seconds:g} s"]
            + [len(runs), sum(run.figures["optimal"] for run in runs)]
            + [sum(gap <= 0 for gap in gaps), f"{mean(gaps):.2%}", f"{max(gaps):.2%}"]
        )
    header = ["shops", "mean operations", "limit", "seeds", "optimum proved", "reached"]
    return table("Overlap beside CP-SAT's optimum", [*header, "mean gap", "worst"], rows)


def reports(results: list[Result]) -> str:
    rows = [
        [f"{run.figures['stored']:,}", f"{int(length):,}", kind, times["calls"]]
        + [f"{times['median_ms']:.2f} ms", f"{times['p99_ms']:.2f} ms"]
        for run in results
        if run.case.suite == "reports"
        for length, kinds in run.figures["lives"].items()
        for kind, times in kinds.items()
    ]
    header = ["older reports", "reports of each operation", "report", "calls", "median"]
    return table("The time of a report", [*header, "99th percentile"], rows)
