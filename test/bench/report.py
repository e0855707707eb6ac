"""Prints the results as Markdown tables, and draws the plots."""

import argparse
import sys
from collections import defaultdict
from pathlib import Path

import plot
import plot_confidence
import results
import tables_floor
import tables_forecast
import tables_instances
import tables_quantities
import tables_resources
import tables_shops
from gaps import Gaps
from markdown import grouped, table
from results import Result


def setting(taken: list[Result]) -> str:
    values = defaultdict(set)
    for result in taken:
        for name, value in result.setting.items():
            values[name].add(value)
    rows = [[name, "; ".join(sorted(found))] for name, found in values.items()]
    for suite in dict.fromkeys(result.case.suite for result in taken):
        seeds = sorted(seed for seed, _ in grouped(taken, suite, lambda r: r.case.seed))
        rows.append([f"Seeds of `{suite}`", ", ".join(map(str, seeds))])
    return table("Measured with", ["what", "value"], rows)


def markdown(taken: list[Result]) -> str:
    good = [result for result in taken if result.failure is None]
    failures = [[r.case, r.failure.partition("\n")[0]] for r in taken if r.failure is not None]
    gaps = Gaps(good)
    return "".join(
        [
            setting(taken),
            tables_floor.floor(good),
            tables_floor.setters(good),
            tables_floor.still(good),
            tables_forecast.forecasts(good),
            tables_forecast.confidences(good),
            tables_forecast.quotations(good),
            tables_forecast.times(good),
            tables_floor.tardiness(good),
            tables_shops.paper(good),
            tables_shops.mould(good),
            tables_instances.makespan(gaps),
            tables_instances.losses(gaps),
            tables_instances.objectives(gaps),
            tables_instances.large(gaps),
            tables_resources.pools(good),
            tables_resources.operators(good),
            tables_quantities.replay(good),
            tables_quantities.overlap(good),
            tables_quantities.optimum(good),
            tables_quantities.reports(good),
            tables_shops.fronts(good),
            tables_shops.scale(good),
            tables_resources.staffed(good),
            tables_shops.routing(good),
            tables_shops.views(good),
            tables_shops.threads(good),
            table("Failed, and left out of the tables", ["case", "cause"], failures),
        ]
    ).rstrip()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--results", type=Path, required=True)
    parser.add_argument("--plot", type=Path, help="where to draw: a .svg or .png file")
    parser.add_argument("--confidence-plot", type=Path, help="likewise, for the forecast")
    arguments = parser.parse_args()
    taken = results.load(arguments.results)
    if not taken:
        print(f"There are no results in {arguments.results}.", file=sys.stderr)
        return 1
    print(markdown(taken))
    if arguments.plot and plot.draw(Gaps(taken), arguments.plot):
        print(f"The plot is in {arguments.plot}.", file=sys.stderr)
    if arguments.confidence_plot and plot_confidence.draw(taken, arguments.confidence_plot):
        print(f"The forecast's plot is in {arguments.confidence_plot}.", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
