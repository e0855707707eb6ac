"""Gap against time, a panel for each set, over the instances that both solvers ran."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from catalogue import SMALL_SETS
from gaps import Gaps, Makespans

COLUMNS = 3
FIRST_SECONDS = 0.1
STEPS = 60


def save(figure: Figure, path: Path) -> None:
    """Text stays text, and the same results give the same file."""
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "dfjsp"}):
        figure.savefig(path, metadata={"Date": None})


def curve(
    gaps: Gaps, instances: list[str], by_time: dict[float, Makespans]
) -> tuple[list[float], list[float]]:
    """Only the times at which every instance has a plan, so that the mean is of the same ones."""
    points = {
        seconds: gap
        for seconds, makespans in by_time.items()
        if all(makespans.get(instance) for instance in instances)
        and (gap := gaps.mean_gap(makespans, instances)) is not None
    }
    return list(points), list(points.values())


def draw(gaps: Gaps, path: Path) -> bool:
    """False if there is nothing to draw."""
    groups = [group for group in SMALL_SETS if gaps.limits("makespan", [group])]
    if not groups:
        return False
    ours = {seconds: gaps.ours("makespan", seconds) for seconds in gaps.limits("makespan", groups)}
    last = max(gaps.limits("peer", groups), default=FIRST_SECONDS)
    times = [last * (FIRST_SECONDS / last) ** (step / STEPS) for step in range(STEPS, -1, -1)]
    peer = {seconds: gaps.peer(seconds) for seconds in times}

    columns = min(COLUMNS, len(groups))
    rows = -(-len(groups) // columns)
    figure = Figure(figsize=(0.5 + 3 * columns, 0.7 + 2.4 * rows), layout="constrained")
    for number, group in enumerate(groups, 1):
        instances = gaps.instances(group, "peer") or gaps.instances(group, "makespan")
        axes = figure.add_subplot(rows, columns, number)
        axes.plot(*curve(gaps, instances, ours), "o-", color="#1565c0", label="dfjsp")
        axes.plot(*curve(gaps, instances, peer), "--", color="#c75b00", label="CP-SAT")
        axes.set_title(f"{SMALL_SETS[group].title}, {len(instances)}", fontsize=10)
        axes.set_xscale("log")
        axes.set_yscale("symlog", linthresh=1)
        axes.set_xlim(0.8 * min(FIRST_SECONDS, *filter(None, ours)), 1.25 * max(last, *ours))
        drawn = [gap for line in axes.lines for gap in line.get_ydata()]
        axes.set_ylim(1.5 * min([0, *drawn]) - 0.1, 1.5 * max([1, *drawn]))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
        axes.yaxis.set_major_formatter("{x:g}%")
        axes.grid(alpha=0.3)
    figure.axes[0].legend()
    figure.supxlabel("seconds", fontsize=10)
    figure.supylabel("mean gap to the best known", fontsize=10)
    save(figure, path)
    return True
