"""The accuracy benchmark's picture."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks import peer
from benchmarks.cases import Case
from forecasting.evaluation.metrics import figures
from forecasting.evaluation.points import Points

_COLOURS = {"auto": "#1263c4", "regression": "#7fb2ee", peer.NAME: "#d9822b", "last week": "#b4bac2"}


def plot(path: Path, next_day: Mapping[tuple[Case, str], Points]) -> None:
    """Every method's next-day error, and the first case's by hour of the day."""
    figure = Figure(figsize=(10, 7.5), layout="constrained")
    above, below = figure.subplots(2)
    _errors(above, next_day)
    _by_hour(below, next_day)
    for axes in (above, below):
        axes.spines[["top", "right"]].set_visible(False)
        axes.margins(y=0.16)
        axes.set_ylim(bottom=0)
        axes.legend(frameon=False, ncols=4, loc="upper left")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)


def _errors(axes: Axes, next_day: Mapping[tuple[Case, str], Points]) -> None:
    cases, methods = (list(dict.fromkeys(names)) for names in zip(*next_day, strict=True))
    errors = np.array([[getattr(figures(next_day[case, each]), case.metric) for case in cases] for each in methods])
    width = 0.84 / len(methods)
    for place, method in enumerate(methods):
        places = np.arange(len(cases)) + (place - (len(methods) - 1) / 2) * width
        bars = axes.bar(places, 100 * errors[place] / errors[-1], width, label=method, color=_COLOURS.get(method))
        axes.bar_label(bars, [f"{error:#.3g}" for error in errors[place]], fontsize=7.5)
    units = [f"{case.name}\n{_unit(case)}" for case in cases]
    axes.set_xticks(range(len(cases)), units)
    axes.set(title="Next-day error, with measured weather", ylabel=f"% of the error of {methods[-1]}'s load")


def _by_hour(axes: Axes, next_day: Mapping[tuple[Case, str], Points]) -> None:
    first = next(iter(next_day))[0]
    clock = first.settings.clock
    for (case, method), points in next_day.items():
        if case == first:
            hours = clock.locate(points.start)[1] // clock.per_hour
            errors = [getattr(figures(points.select(hours == hour)), case.metric) for hour in range(24)]
            axes.plot(errors, color=_COLOURS.get(method), label=method)
    axes.set(title=f"{first.name}: the same error by local hour", ylabel=_unit(first), xticks=range(0, 24, 3))


def _unit(case: Case) -> str:
    return "MAPE %" if case.metric == "mape" else f"MAE {case.settings.unit}"
