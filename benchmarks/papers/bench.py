"""What the experiments share: each data set, read once, and each model, trained once."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.cases import CASES
from forecasting import Model, train
from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import HOUR
from forecasting.errors import NotEnoughData
from forecasting.features.cleaned_days import training_days
from forecasting.features.days import AVERAGE, PEAK, Days
from forecasting.history import History
from forecasting.methods.spec import ParamValue

_CASES = {case.file.removesuffix(".csv.gz"): case for case in CASES.values()}


def day_range(start: str, end: str) -> Ints:
    """Day numbers from one date up to another, which is left out."""
    return np.arange(start, end, dtype="datetime64[D]").astype(np.int64)


def mape(forecast: Floats, measured: Floats) -> float:
    """In percent, wherever the load was measured. A missing forecast gives NaN, so that it cannot flatter."""
    known = np.isfinite(measured)
    return float(100 * np.abs(forecast[known] / measured[known] - 1).mean())


class Bench:
    """``data`` names a file of the folder, such as ``puget``."""

    def __init__(self, folder: Path) -> None:
        self.history = cache(lambda data: _CASES[data].history(folder))
        self.days = cache(self._days)
        self.model = cache(self._model)
        self._pair = cache(self._forecast_and_measured)

    def error(self, model: Model, data: str, product: str, days: Iterable[int]) -> float:
        """The MAPE of a product over these days."""
        return mape(*self.forecasts(model, data, product, days))

    def forecasts(self, model: Model, data: str, product: str, days: Iterable[int]) -> tuple[Floats, Floats]:
        """Forecast and measured load, day after day. ``energy`` is given as the day's average load.

        As in the papers, the weather is the measured one, and a day is forecast from its midnight.
        """
        pairs = [self._pair(_Same(model), data, product, int(day)) for day in days]
        return np.concatenate([pair[0] for pair in pairs]), np.concatenate([pair[1] for pair in pairs])

    def auto(self, data: str, product: str, days: Ints, *, start: str | None = None, end: str) -> float | None:
        """The MAPE of ``auto``, trained up to ``end``; None where it has too little history."""
        try:
            return self.error(self.model(data, "auto", start, end), data, product, days)
        except NotEnoughData:
            return None

    def _days(self, data: str, start: str | None = None, end: str | None = None) -> Days:
        """The cleaned grid of a period."""
        return training_days(self.history(data).between(start, end))

    def _model(self, data: str, method: str, start: str | None, end: str | None, **params: ParamValue) -> Model:
        return train(self.history(data).between(start, end), method, params)

    def _forecast_and_measured(self, key: "_Same", data: str, product: str, day: int) -> tuple[Floats, Floats]:
        history: History = self.history(data)
        clock, grid = history.settings.clock, self.days(data)
        start, end = clock.day_start(day), clock.day_start(day + 1)
        points = [
            point
            for as_of in (range(start, end, HOUR) if product == "next-hour" else [start])
            for point in key.model.forecast(history, product, as_of=clock.local(as_of), weather="observed").points
        ]
        values = np.array([point.value for point in points])
        if product == "peak":
            return values, grid.totals[[day - grid.first_day], PEAK]
        if product == "energy":
            return values * HOUR / (end - start), grid.totals[[day - grid.first_day], AVERAGE]
        return values, grid.target[day - grid.first_day, clock.locate(clock.intervals(day))[1]]


class _Same:
    """A model as a key: it holds arrays, so it has no hash of its own."""

    def __init__(self, model: Model) -> None:
        self.model = model

    def __hash__(self) -> int:
        return id(self.model)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.model is self.model
