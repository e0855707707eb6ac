"""Runs suites of the benchmark on the cluster that PGHOST names, and appends their results."""

import argparse
import sys
from pathlib import Path

import catalogue
import report
import suite_floor
import suite_forecast
import suite_fronts
import suite_instances
import suite_mould
import suite_overlap
import suite_paper
import suite_replay
import suite_reports
import suite_resources
import suite_scale
import suite_tardiness
import suite_views
from bench import Bench, Options
from pooled import PROJECT_SETS

SUITES = {
    "floor": suite_floor.floor,
    "still": suite_floor.still,
    "forecast": suite_forecast.forecast,
    "forecast-time": suite_forecast.forecast_time,
    "tardiness": suite_tardiness.tardiness,
    "paper": suite_paper.paper,
    "makespan": suite_instances.makespan,
    "objectives": suite_instances.objectives,
    "large": suite_instances.large,
    "peer": suite_instances.cp_sat,
    "pools": suite_resources.pools,
    "operators": suite_resources.operators,
    "replay": suite_replay.replay,
    "overlap": suite_overlap.overlap,
    "optimum": suite_overlap.optimum,
    "reports": suite_reports.reports,
    "mould": suite_mould.mould,
    "scale": suite_scale.scale,
    "staffed": suite_scale.staffed,
    "routing": suite_scale.routing,
    "views": suite_views.views,
    "threads": suite_scale.threads,
    "fronts": suite_fronts.fronts,
}


def command_line() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--benchmarks", type=Path, required=True, help="the instances' folder")
    add("--shop-log", type=Path, required=True, help="the log that replay reads")
    add("--results", type=Path, required=True, help="the file to append to")
    add("--full", action="store_true", help="every instance, more seeds and the largest sizes")
    add("--resume", action="store_true", help="skip what the results hold already")
    add("--list", action="store_true", help="show what would be run, and stop")
    add("--suites", nargs="+", default=list(SUITES), choices=SUITES)
    add("--sets", nargs="+", default=[], choices=[*catalogue.SETS, *PROJECT_SETS])
    add("--instances", nargs="+", default=[], help="such as mk10, 18a or small-3")
    add("--variants", nargs="+", default=[], help="such as moga, urgent, dated or history")
    add("--seeds", nargs="+", default=[], type=int)
    add("--seconds", nargs="+", default=[], type=float, help="time limits of dfjsp")
    add("--peer-seconds", type=float, help="the time limit of CP-SAT")
    add("--sizes", nargs="+", default=[], type=int, help="open operations of generated shops")
    add("--history", type=int, help="finished operations for scale, older reports for reports")
    add("--days", type=int, help="on which orders arrive, for forecast")
    add("--threads", type=int, default=2, help="for dfjsp and for CP-SAT")
    return parser


def main() -> int:
    arguments = vars(command_line().parse_args())
    suites, only_list = arguments.pop("suites"), arguments.pop("list")
    bench = Bench(Options(**arguments))
    folder = bench.options.benchmarks
    if not catalogue.best_known(folder):
        print(
            f"The public instances are left out, because {folder} does not hold them. To get them:"
            f"\n  git clone https://github.com/ScheduleOpt/benchmarks {folder}\n"
        )

    trials = bench.select(trial for suite in suites for trial in SUITES[suite](bench))
    if not trials:
        print("There is nothing to run with these choices.")
        return 0 if bench.options.resume else 1
    if only_list:
        print(*(trial.case for trial in trials), sep="\n")
    minutes = sum(trial.case.seconds for trial in trials) / 60
    print(f"{len(trials)} measurements, whose time limits add up to {minutes:.1f} minutes.")
    if only_list:
        return 0

    taken = bench.take(trials)
    print("\n" + report.markdown(taken))
    return 1 if any(result.failure for result in taken) else 0


if __name__ == "__main__":
    sys.exit(main())
