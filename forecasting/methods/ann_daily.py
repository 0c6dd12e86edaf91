"""Park et al.'s networks for the day's peak and total load (sections 4.1 and 4.2)."""

from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Floats, Ints
from forecasting.days import Cases, Days
from forecasting.engines.predictors import AVERAGE, PEAK, Progress, part_of
from forecasting.explanations.model import ModelExplanation
from forecasting.explanations.point import PointExplanation
from forecasting.features.daily import DAILY_INPUTS, available_inputs, daily_inputs, weather_variables
from forecasting.features.day_events import learnt_events
from forecasting.features.growth import YearlyGrowth, updating_factors
from forecasting.features.windows import whole_days
from forecasting.learners.perceptron import Training
from forecasting.methods.ann_networks import MOST_EVENTS, SUMMARY, KindNetworks, Lesson, fit_kind_networks
from forecasting.methods.spec import Params
from forecasting.series import SeriesSettings

_TEMPERATURES = ("mean_temperature", "max_temperature", "min_temperature")
_LOADS = ("previous_load", "like_day_load")
_DECAY = 0.2
_NOISE = 0.1
"""A network has 26 weights and may have only a few days to learn from, so both are strong."""


@dataclass(frozen=True)
class DailyNetworks:
    names: tuple[str, ...]
    events: tuple[str, ...]
    networks: tuple[KindNetworks, ...]
    """For the columns AVERAGE and PEAK."""
    growth: YearlyGrowth

    @property
    def variables(self) -> tuple[str, ...]:
        return weather_variables(self.names)

    def totals(self, cases: Cases) -> Floats:
        growth = self.growth.since_training(cases.calendar.days)
        values = _values(cases, self.names, self.events, 1 / growth)
        return np.hstack([each.predict(cases.calendar, values) for each in self.networks]) * growth[:, None]

    def explain_total(self, case: Cases, column: int, factor: float) -> PointExplanation:
        growth, meanings = self.growth.since_training(case.calendar.days), self._meanings(case.settings)
        gains = np.where([name in _LOADS for name in meanings], growth, 1.0)
        values = _values(case, self.names, self.events, 1.0)
        slopes = self.networks[column].slopes(case.calendar, values / gains) * factor * growth / gains
        inputs, sensitivities = (dict(zip(meanings, each[0, 0].tolist(), strict=True)) for each in (values, slopes))
        return PointExplanation(inputs, meanings, sensitivities=sensitivities)

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        parts = tuple(
            part
            for column, title, product in ((PEAK, "Peak load", "peak"), (AVERAGE, "Average load", "energy"))
            for part in self.networks[column].parts(title, (product,), settings.unit, self._meanings(settings))
        )
        return ModelExplanation("drivers", SUMMARY, parts)

    def _meanings(self, settings: SeriesSettings) -> dict[str, str]:
        events = {f"event_{n}": f'share of the day covered by "{name}"' for n, name in enumerate(self.events, 1)}
        return {name: DAILY_INPUTS[name].meaning(settings) for name in self.names} | events


def fit_daily(days: Days, rows: Ints, params: Params, progress: Progress) -> DailyNetworks:
    rows = whole_days(days, rows)
    growth, factors = updating_factors(days, rows, params["growth"])
    names = available_inputs(_TEMPERATURES, days.variables)
    if params["inputs"] == "extended" or not names:
        names += _LOADS
    events = learnt_events(days, rows, MOST_EVENTS)
    values = _values(days.cases(rows), names, events, factors)
    training = Training((params["daily_hidden"],), huber=1.0, weight_decay=_DECAY, input_noise=_NOISE)
    networks = []
    for column in (AVERAGE, PEAK):
        targets = (days.totals[rows, column] * factors)[:, None]
        lesson = Lesson(
            rows, values, targets, params["steps"] // 4, training, np.ones(values.shape[2]), feedthrough=False
        )
        networks.append(fit_kind_networks(days, lesson, params, part_of(progress, column / 2, (column + 1) / 2)))
    return DailyNetworks(names, events, tuple(networks), growth)


def _values(cases: Cases, names: tuple[str, ...], events: tuple[str, ...], growth: Floats | float) -> Floats:
    """(cases, 1, inputs)."""
    shares = [cases.event(name).mean(axis=1) for name in events]
    return np.column_stack([*daily_inputs(cases, names, growth).values(), *shares])[:, None]
