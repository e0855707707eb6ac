"""The tables on public instances."""

from collections.abc import Iterator
from statistics import mean

from catalogue import LARGE_SETS, SMALL_SETS
from gaps import Gaps, Makespans
from markdown import grouped, number, spread, table

HARDEST = {"brandimarte": ["mk06", "mk10", "mk13", "mk15"], "dauzere": ["07a", "10a", "13a", "18a"]}


def rows_of_sets(gaps: Gaps, suite: str) -> Iterator[tuple[str, list[str]]]:
    for group, chosen in SMALL_SETS.items():
        if instances := gaps.instances(group, suite):
            yield chosen.title, instances
        if group in HARDEST and set(HARDEST[group]) < set(instances):
            yield "of these, " + ", ".join(HARDEST[group]), HARDEST[group]


def gap_cell(gaps: Gaps, makespans: Makespans, instances: list[str]) -> str:
    """It says so if the mean is not over the whole row."""
    run = [instance for instance in instances if instance in makespans]
    missing = sum(makespans[instance] is None for instance in run)
    gap = gaps.mean_gap(makespans, instances)
    if gap is None:
        return "no plan" if run else ""
    notes = [f"{len(run)} run"] * (len(run) < len(instances))
    notes += [f"no plan for {missing}"] * (missing > 0)
    return f"{gap:.2f}%" + (f" ({', '.join(notes)})" if notes else "")


def gap_table(gaps: Gaps, title: str, columns: dict[str, Makespans], suite: str) -> str:
    """A row for each set, over the instances that `suite` ran."""
    rows = [
        [name, len(instances), *(gap_cell(gaps, values, instances) for values in columns.values())]
        for name, instances in rows_of_sets(gaps, suite)
    ]
    return table(title, ["set", "instances", *columns], rows if columns else [])


def our_columns(gaps: Gaps) -> dict[str, Makespans]:
    limits = gaps.limits("makespan", list(SMALL_SETS))
    return {f"dfjsp {seconds:g} s": gaps.ours("makespan", seconds) for seconds in limits}


def peer_columns(gaps: Gaps) -> dict[str, Makespans]:
    longest = gaps.limits("peer", list(SMALL_SETS))[-1:]
    shorter = [seconds for seconds in (1, 10) if longest and seconds < longest[0]]
    return {f"CP-SAT {seconds:g} s": gaps.peer(seconds) for seconds in shorter + longest}


def makespan(gaps: Gaps) -> str:
    ours, peers = our_columns(gaps), peer_columns(gaps)
    instances = gaps.instances("dafjs", "makespan")
    means = [
        [name, number(mean(filter(None, found)))]
        for name, values in (ours | peers).items()
        if (found := [values.get(instance) for instance in instances]) and None not in found
    ]
    return (
        gap_table(gaps, "Mean gap to the best known makespan", ours, "makespan")
        + gap_table(gaps, "Beside CP-SAT, on the instances that it ran", ours | peers, "peer")
        + table(
            "DAFJS has no listed values: its gaps are to the best plan of any run",
            ["solver", "mean makespan"],
            means,
        )
    )


def losses(gaps: Gaps) -> str:
    rows = []
    for suite, groups in (("makespan", SMALL_SETS), ("large", LARGE_SETS)):
        for seconds in gaps.limits(suite, list(groups)):
            peer = gaps.peer(seconds)
            ours = gaps.ours(suite, seconds)
            pairs = {name: (a, b) for name, a in ours.items() if a and (b := peer.get(name))}
            lost = [f"{name} ({number(a)}, {number(b)})" for name, (a, b) in pairs.items() if a > b]
            both = ours.keys() & peer.keys()
            ties = sum(a == b for a, b in pairs.values())
            if both:
                won = len(both) - ties - len(lost)
                rows.append([suite, f"{seconds:g} s", won, ties, len(lost), ", ".join(lost)])
    header = ["suite", "time", "better", "equal", "worse", "where worse (dfjsp, CP-SAT)"]
    return table("Instance by instance, against CP-SAT in the same time", header, rows)


def objectives(gaps: Gaps) -> str:
    columns = {}
    for seconds in gaps.limits("objectives", list(SMALL_SETS)):
        columns[f"makespan only, {seconds:g} s"] = gaps.ours("makespan", seconds)
        for variant in ("plain", "dated", "released"):
            columns[f"{variant}, {seconds:g} s"] = gaps.ours("objectives", seconds, variant)
    title = "All four objectives: mean gap of the shortest plan stored"
    return gap_table(gaps, title, columns, "objectives")


def large(gaps: Gaps) -> str:
    rows = [
        [
            name,
            spread(runs, "operations"),
            number(gaps.reference[name]),
            f"{seconds:g} s",
            gap_cell(gaps, gaps.ours("large", seconds), [name]),
            spread(runs, "elapsed") + " s",
            gap_cell(gaps, gaps.peer(seconds), [name]),
        ]
        for (name, seconds), runs in grouped(
            gaps.results, "large", lambda r: (r.case.instance, r.case.seconds)
        )
    ]
    header = ["instance", "operations", "best known", "limit", "dfjsp", "returned after", "CP-SAT"]
    return table("Large instances", header, rows)
