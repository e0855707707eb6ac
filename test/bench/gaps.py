"""Makespans on the public instances, as distances from the best known."""

from collections import defaultdict
from statistics import mean

from results import Result

# By instance: the mean over seeds, or None if a seed found no plan.
Makespans = dict[str, float | None]


def mean_by_instance(values: list[tuple[str, int | None]]) -> Makespans:
    seeds = defaultdict(list)
    for instance, value in values:
        seeds[instance].append(value)
    return {
        instance: None if None in found else mean(filter(None, found))
        for instance, found in seeds.items()
    }


class Gaps:
    def __init__(self, results: list[Result]) -> None:
        self.results = [r for r in results if {"best_known", "makespan"} <= r.figures.keys()]

        # Where nothing is listed, the best plan of any run stands in.
        found = defaultdict(list)
        for result in self.results:
            if value := result.figures["best_known"] or result.figures["makespan"]:
                found[result.case.instance].append(value)
        self.reference: dict[str, int] = {name: min(values) for name, values in found.items()}

    def instances(self, group: str, suite: str) -> list[str]:
        cases = (r.case for r in self.results if (r.case.group, r.case.suite) == (group, suite))
        return list(dict.fromkeys(case.instance for case in cases))

    def limits(self, suite: str, groups: list[str]) -> list[float]:
        return sorted(
            {
                r.case.seconds
                for r in self.results
                if r.case.suite == suite and r.case.group in groups
            }
        )

    def ours(self, suite: str, seconds: float, variant: str = "") -> Makespans:
        return mean_by_instance(
            [
                (r.case.instance, r.figures["makespan"])
                for r in self.results
                if (r.case.suite, r.case.seconds, r.case.variant) == (suite, seconds, variant)
            ]
        )

    def peer(self, seconds: float) -> Makespans:
        """Read off the trace of each seed's longest run, if that lasted so long or was proven."""
        by_limit = sorted(self.results, key=lambda result: result.case.seconds)
        longest = {(r.case.instance, r.case.seed): r for r in by_limit if r.case.suite == "peer"}
        return mean_by_instance(
            [
                (instance, min((v for at, v in r.figures["trace"] if at <= seconds), default=None))
                for (instance, _), r in longest.items()
                if r.case.seconds >= seconds or r.figures["optimal"]
            ]
        )

    def mean_gap(self, makespans: Makespans, instances: list[str]) -> float | None:
        """In percent, over those of the instances that have a plan."""
        gaps = [
            100 * (value / self.reference[instance] - 1)
            for instance in instances
            if (value := makespans.get(instance)) is not None
        ]
        return mean(gaps) if gaps else None
