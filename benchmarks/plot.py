"""The accuracy benchmark's picture."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks import peer
from benchmarks.cases import Case
from forecasting.clock import DAY
from forecasting.evaluation.metrics import figures
from forecasting.evaluation.points import Points

_COLOURS = {"auto": "#1263c4", "regression": "#7fb2ee", peer.NAME: "#d9822b", "last week": "#b4bac2"}


def plot(path: Path, next_day: Mapping[tuple[Case, str], Points]) -> None:
    """Every entrant's next-day error, and the week of the first case's highest load."""
    figure = Figure(figsize=(10, 7.5), layout="constrained")
    above, below = figure.subplots(2)
    _errors(above, next_day)
    _week(below, next_day)
    for axes in (above, below):
        axes.spines[["top", "right"]].set_visible(False)
        axes.margins(y=0.16)
        axes.legend(frameon=False, ncols=4, loc="upper left")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)


def _errors(axes: Axes, next_day: Mapping[tuple[Case, str], Points]) -> None:
    cases, entrants = (list(dict.fromkeys(names)) for names in zip(*next_day, strict=True))
    errors = np.array([[getattr(figures(next_day[case, each]), case.metric) for case in cases] for each in entrants])
    width = 0.84 / len(entrants)
    for place, entrant in enumerate(entrants):
        places = np.arange(len(cases)) + (place - (len(entrants) - 1) / 2) * width
        bars = axes.bar(places, 100 * errors[place] / errors[-1], width, label=entrant, color=_COLOURS.get(entrant))
        axes.bar_label(bars, [f"{error:#.3g}" for error in errors[place]], fontsize=7.5)
    units = [f"{case.name}\n{'MAPE %' if case.metric == 'mape' else f'MAE {case.settings.unit}'}" for case in cases]
    axes.set_xticks(range(len(cases)), units)
    axes.set(title="Next-day error, with measured weather", ylabel=f"% of the error of {entrants[-1]}'s load")


def _week(axes: Axes, next_day: Mapping[tuple[Case, str], Points]) -> None:
    (case, entrant), points = next(iter(next_day.items()))
    clock = case.settings.clock
    peak_day = clock.day_of(int(points.start[np.nanargmax(points.measured)]))
    within = (points.start >= clock.day_start(peak_day - 3)) & (points.start < clock.day_start(peak_day + 4))
    week = points.select(within)
    times = (week.start + clock.offsets(week.start)) / DAY
    colour = _COLOURS.get(entrant)
    axes.fill_between(
        times, week.quantiles[:, 0], week.quantiles[:, -1], color=colour, alpha=0.2, lw=0, label="90% band"
    )
    axes.plot(times, week.value, color=colour, label=entrant)
    if rival := next_day.get((case, peer.NAME)):
        axes.plot(times, rival.value[within], color=_COLOURS[peer.NAME], lw=1, label=peer.NAME)
    axes.plot(times, week.measured, color="black", lw=1, label="measured")
    days = np.unique(times.astype(int)).tolist()
    axes.set_xticks(days, [f"{clock.local(clock.day_start(day)):%a %d %b}" for day in days])
    axes.set(
        title=f"{case.name}: the week of its highest load, each day forecast from midnight", ylabel=case.settings.unit
    )
