"""The forecast's promised against its real confidence, a panel for each shop."""

from pathlib import Path

from matplotlib.figure import Figure

from floor.forecasts import CONFIDENCES
from judging import judged
from plot import save
from results import Result


def draw(results: list[Result], path: Path) -> bool:
    """False if there is nothing to draw."""
    cases = judged(results)
    if not cases:
        return False
    shops = list(dict.fromkeys(case.shop for case in cases))
    variants = list(dict.fromkeys(case.variant for case in cases))
    figure = Figure(figsize=(0.5 + 4 * len(shops), 4), layout="constrained")
    panels = figure.subplots(1, len(shops), sharey=True, squeeze=False)[0]
    for shop, axes in zip(shops, panels, strict=True):
        axes.plot((0.45, 1), (0.45, 1), color="black", linewidth=0.8, label="as promised")
        axes.plot([], [], ":", color="grey", label="the simple way")
        for case in (case for case in cases if case.shop == shop):
            colour = f"C{variants.index(case.variant)}"
            ours, simple = case.real_confidences(case.ours), case.real_confidences(case.simple)
            axes.plot(CONFIDENCES, ours, "o-", color=colour, markersize=4, label=case.variant)
            axes.plot(CONFIDENCES, simple, ":", color=colour)
        axes.set_title(shop, fontsize=10)
        axes.set_xticks(CONFIDENCES, [f"{confidence:g}" for confidence in CONFIDENCES])
        axes.grid(alpha=0.3)
        axes.legend(fontsize=8)
    figure.supxlabel("promised confidence", fontsize=10)
    figure.supylabel("share of safe ends that held", fontsize=10)
    save(figure, path)
    return True
