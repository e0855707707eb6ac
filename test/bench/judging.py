"""Forecasts beside what really happened: those of dfjsp, and those of the simple way."""

from dataclasses import dataclass
from math import ceil, inf
from statistics import mean, median

from floor.forecasts import CONFIDENCES, SAFE
from floor.model import DAY
from markdown import grouped
from results import Figures, Result

WINDOWS = {"7 days": 7 * DAY, "14 days": 14 * DAY, "28 days": 28 * DAY, "all": inf}
FEWEST_SLIPS = 10  # fewer cannot give a quantile of 0.9


@dataclass(frozen=True)
class Forecast:
    planned: int
    due: int
    end: int
    likely: float
    safe: float
    chance: float
    curve: list[float]  # the safe end at each of CONFIDENCES, or nothing


def pinball(confidence: float, promised: float, end: float) -> float:
    """On average it is least for the true quantile."""
    return max(confidence * (end - promised), (1 - confidence) * (promised - end))


def by_dfjsp(note: Figures) -> Forecast:
    facts = note["planned"], note["due"], note["end"]
    return Forecast(*facts, note["likely"], note["safe"], note["chance"], note.get("curve", []))


def by_slips(note: Figures, notes: list[Figures], window: float) -> Forecast:
    """The planned end, plus the slips of the orders that had ended when it was planned."""
    ended = sorted((n for n in notes if n["end"] <= note["at"]), key=lambda n: -n["end"])
    recent = [n for i, n in enumerate(ended) if i < FEWEST_SLIPS or n["end"] > note["at"] - window]
    ends = sorted(note["planned"] + n["end"] - n["planned"] for n in recent) or [note["planned"]]

    def quantile(confidence: float) -> float:
        """One more slip of the same kind is below the k-th of n with the chance k / (n + 1)."""
        return float(ends[min(ceil(confidence * (len(ends) + 1)), len(ends)) - 1])

    chance = sum(end <= note["due"] for end in ends) / len(ends)
    curve = [quantile(confidence) for confidence in CONFIDENCES]
    facts = note["planned"], note["due"], note["end"]
    return Forecast(*facts, median(ends), quantile(SAFE), chance, curve)


def loss(forecasts: list[Forecast]) -> float:
    return mean(
        pinball(confidence, promised, f.end)
        for f in forecasts
        for confidence, promised in zip(CONFIDENCES, f.curve, strict=True)
    )


@dataclass(frozen=True)
class Judged:
    """The orders of all seeds of one case. Both lists have them in the same order."""

    shop: str
    variant: str
    seeds: int
    ours: list[Forecast]
    simple: list[Forecast]
    window: str

    def real_confidences(self, forecasts: list[Forecast]) -> list[float]:
        """Of either list, over the orders for which dfjsp was asked at every confidence."""
        asked = [f for f, ours in zip(forecasts, self.ours, strict=True) if ours.curve]
        return [mean(f.end <= f.curve[i] for f in asked) for i in range(len(CONFIDENCES))]


def cases(results: list[Result], figure: str) -> list[tuple[str, str, list[list[Figures]]]]:
    """Each shop and variant that has the figure, with that figure of every seed."""
    found = [result for result in results if result.figures.get(figure)]
    efforts = {(result.case.group, result.case.seconds) for result in found}

    def names(result: Result) -> tuple[str, str]:
        case = result.case
        effort = f", {case.group}, {case.seconds:g} s" if len(efforts) > 1 else ""
        return case.instance, case.variant + effort

    groups = dict(grouped(found, "forecast", names))
    return [(*key, [run.figures[figure] for run in groups[key]]) for key in sorted(groups)]


def judged(results: list[Result]) -> list[Judged]:
    """The simple way gets the window that did best in hindsight."""
    found = []
    for shop, variant, runs in cases(results, "forecasts"):
        if asked := [(note, notes) for notes in runs for note in notes if "likely" in note]:
            simple = {
                name: [by_slips(note, notes, window) for note, notes in asked]
                for name, window in WINDOWS.items()
            }
            _, best = min((loss(forecasts), name) for name, forecasts in simple.items())
            ours = [by_dfjsp(note) for note, _ in asked]
            found.append(Judged(shop, variant, len(runs), ours, simple[best], best))
    return found
