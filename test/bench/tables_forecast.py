"""The tables on the forecast."""

from statistics import mean

from floor.forecasts import CONFIDENCES, SAFE
from floor.model import DAY, HOUR
from judging import Forecast, cases, judged, pinball
from markdown import grouped, table
from results import Figures, Result


def against_plan(ours: float, plans: float, unit: str) -> str:
    """`unit` formats the plan's own figure."""
    return f"{ours / plans:.2f} of {unit.format(plans)}" if plans else "the plan was right"


def scores(found: list[Forecast]) -> list[str]:
    error = mean(abs(f.end - f.likely) for f in found) / HOUR
    planned_error = mean(abs(f.end - f.planned) for f in found) / HOUR
    brier = mean((f.chance - (f.end <= f.due)) ** 2 for f in found)
    plan_brier = mean((f.planned <= f.due) != (f.end <= f.due) for f in found)
    return [
        f"{mean(f.end <= f.safe for f in found):.1%}",
        f"{mean(f.safe - f.end for f in found) / HOUR:.0f} h",
        f"{mean(pinball(SAFE, f.safe, f.end) for f in found) / HOUR:.1f} h",
        against_plan(error, planned_error, "{:.0f} h"),
        against_plan(brier, plan_brier, "{:.3f}"),
    ]


def forecasts(results: list[Result]) -> str:
    rows: list[list[object]] = []
    for case in judged(results):
        rows.append(
            [case.shop, case.variant, case.seeds, len(case.ours), "dfjsp", *scores(case.ours)]
        )
        rows.append(["", "", "", "", f"simple ({case.window})", *scores(case.simple)])
    header = ["shop", "variant", "seeds", "orders", "way", "safe ends that hold", "their padding"]
    header += ["loss at 0.9", "error, of the planned end's", "Brier score, of the plan's"]
    return table("Forecasts against real ends", header, rows)


def confidences(results: list[Result]) -> str:
    rows = []
    for case in judged(results):
        ours, simple = case.real_confidences(case.ours), case.real_confidences(case.simple)
        rows.append(
            [case.shop, case.variant, sum(bool(forecast.curve) for forecast in case.ours)]
            + [f"{a:.2f} ({b:.2f})" for a, b in zip(ours, simple, strict=True)]
        )
    header = ["shop", "variant", "orders", *map(str, CONFIDENCES)]
    return table("Real confidence for each promised one (and the simple way's)", header, rows)


def kept(notes: list[Figures]) -> int:
    return sum(note["end"] <= note["due"] for note in notes)


def fixed_lead_time(notes: list[Figures]) -> float:
    """The shortest that as many of the orders kept as kept their quotations."""
    return float([0, *sorted(note["end"] - note["at"] for note in notes)][kept(notes)])


def quotations(results: list[Result]) -> str:
    rows = []
    for shop, variant, runs in cases(results, "quotations"):
        notes = [note for run in runs for note in run]
        lengths = (
            mean(note["end"] - note["at"] for note in notes),
            mean(note["due"] - note["at"] for note in notes),
            fixed_lead_time(notes),
            sum(len(run) * fixed_lead_time(run) for run in runs) / len(notes),
        )
        rows.append(
            [shop, variant, len(runs), len(notes), f"{kept(notes) / len(notes):.1%}"]
            + [f"{length / DAY:.1f}" for length in lengths]
        )
    header = ["shop", "variant", "seeds", "orders", "kept", "mean real lead time, days"]
    header += ["mean quoted", "one fixed, kept as often", "one fixed for each seed"]
    return table("Quotations at 0.9 that became due dates", header, rows)


def times(results: list[Result]) -> str:
    rows = [
        [f"{run.figures[name]:,}" for name in ("operations", "finished", "jobs")]
        + [run.setting["Threads"], f"{run.figures['elapsed']:.2f}", f"{run.figures['again']:.2f}"]
        for _, runs in grouped(results, "forecast-time", lambda r: r.case.instance)
        for run in runs
    ]
    header = ["open operations", "finished", "jobs", "threads", "a new session's first call, s"]
    return table("The time of a forecast", [*header, "later calls, s"], rows)
