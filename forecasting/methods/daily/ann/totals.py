"""Park et al.'s networks for the day's peak and total load (sections 4.1 and 4.2)."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress, part_of
from forecasting.explanations.model import ModelExplanation
from forecasting.explanations.point import PointExplanation
from forecasting.features.days import AVERAGE, PEAK, Days, Samples
from forecasting.learners.perceptron import Training
from forecasting.methods.daily.ann.networks import MOST_EVENTS, SUMMARY, KindNetworks, TrainingTask, fit_kind_networks
from forecasting.methods.daily.day_events import learnt_events
from forecasting.methods.daily.growth import YearlyGrowth, updating_factors
from forecasting.methods.daily.inputs import DAILY_INPUTS, available_inputs, daily_inputs, weather_variables
from forecasting.methods.daily.windows import whole_days
from forecasting.methods.spec import Params
from forecasting.series import SeriesSettings

_TEMPERATURES = ("mean_temperature", "max_temperature", "min_temperature")
_LOADS = ("previous_load", "like_day_load")
_DECAY = 0.2
"""The weight decay: strong, since a network has 26 weights and may have only a few days to learn from.

Set by judgement.
"""
_NOISE = 0.1
"""The noise on the inputs in training, in standard deviations: strong for the same reason. Set by judgement."""
_STEPS_DIVISOR = 4
"""The daily networks have few samples, so they take this many times fewer steps than the hourly ones.

Set by judgement.
"""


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

    def totals(self, samples: Samples) -> Floats:
        growth = self.growth.since_training(samples.calendar.days)
        values = _values(samples, self.names, self.events, 1 / growth)
        return np.hstack([each.predict(samples.calendar, values) for each in self.networks]) * growth[:, None]

    def explain_total(self, sample: Samples, column: int, factor: float) -> PointExplanation:
        growth, meanings = self.growth.since_training(sample.calendar.days), self._meanings(sample.settings)
        gains = np.where([name in _LOADS for name in meanings], growth, 1.0)
        values = _values(sample, self.names, self.events, 1.0)
        slopes = self.networks[column].slopes(sample.calendar, values / gains) * factor * growth / gains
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
    values = _values(days.samples(rows), names, events, factors)
    training = Training((params["daily_hidden"],), huber=1.0, weight_decay=_DECAY, input_noise=_NOISE)
    networks = []
    for column in (AVERAGE, PEAK):
        targets = (days.totals[rows, column] * factors)[:, None]
        task = TrainingTask(
            rows,
            values,
            targets,
            params["steps"] // _STEPS_DIVISOR,
            training,
            np.ones(values.shape[2]),
            feedthrough=False,
        )
        networks.append(fit_kind_networks(days, task, params, part_of(progress, column / 2, (column + 1) / 2)))
    return DailyNetworks(names, events, tuple(networks), growth)


def _values(samples: Samples, names: tuple[str, ...], events: tuple[str, ...], growth: Floats | float) -> Floats:
    """(samples, 1, inputs)."""
    shares = [samples.event(name).mean(axis=1) for name in events]
    return np.column_stack([*daily_inputs(samples, names, growth).values(), *shares])[:, None]
