"""Park et al.'s hourly networks: one interval ahead, and with a lead time (section 4.3)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress
from forecasting.explanations.model import ModelExplanation
from forecasting.explanations.point import PointExplanation
from forecasting.features.days import Days, Samples
from forecasting.learners.perceptron import Training
from forecasting.methods.daily.ann.inputs import LEAD_TIME, LaggedInput, lagged_inputs, lagged_values
from forecasting.methods.daily.ann.networks import MOST_EVENTS, SUMMARY, KindNetworks, TrainingTask, fit_kind_networks
from forecasting.methods.daily.day_events import learnt_events
from forecasting.methods.daily.growth import YearlyGrowth, updating_factors
from forecasting.methods.spec import Params
from forecasting.series import SeriesSettings

_HOUR_STRETCH = 4
"""The standard deviation that the hour is given in training.

The day's shape turns several times, which sigmoids learn far sooner from a wide input. Set by judgement.
"""
_DECAY = 0.01
"""The weight decay. Set by judgement."""


@dataclass(frozen=True)
class HourlyNetworks:
    """A curve predictor or a step predictor, as its inputs decide."""

    inputs: tuple[LaggedInput, ...]
    networks: KindNetworks
    growth: YearlyGrowth

    @property
    def variables(self) -> tuple[str, ...]:
        return ("temperature",) if any(each.variable == "temperature" for each in self.inputs) else ()

    def steps(self, samples: Samples, today: Floats, slots: slice = slice(None)) -> Floats:
        """(samples, slots)."""
        growth = self.growth.since_training(samples.calendar.days)
        values = lagged_values(self.inputs, samples, today, 1 / growth)[:, slots]
        return self.networks.predict(samples.calendar, values) * growth[:, None]

    def curves(self, samples: Samples) -> Floats:
        return self.steps(samples, np.zeros_like(samples.load(1)))

    def step(self, samples: Samples, today: Floats, slot: int) -> Floats:
        return self.steps(samples, today, slice(slot, slot + 1))[:, 0]

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        return self._explain(sample, np.zeros_like(sample.load(1)), slots)

    def explain_step(self, sample: Samples, today: Floats, slot: int) -> PointExplanation:
        return self._explain(sample, today, np.array([slot]))[0]

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        whole_day = self.inputs[0].lag in LEAD_TIME
        title, products = ("Next-day load", ("next-day", "curve")) if whole_day else ("Next-hour load", ("next-hour",))
        parts = self.networks.parts(title, products, settings.unit, self._meanings(settings))
        return ModelExplanation("drivers", SUMMARY, parts)

    def _meanings(self, settings: SeriesSettings) -> dict[str, str]:
        return {each.name: each.meaning(settings) for each in self.inputs}

    def _explain(self, sample: Samples, today: Floats, slots: Ints) -> list[PointExplanation]:
        growth, meanings = self.growth.since_training(sample.calendar.days), self._meanings(sample.settings)
        gains = np.where([each.variable == "load" for each in self.inputs], growth, 1.0)
        values = lagged_values(self.inputs, sample, today)[:, slots]
        slopes = self.networks.slopes(sample.calendar, values / gains) * growth / gains
        return [
            PointExplanation(
                dict(zip(meanings, inputs, strict=True)), meanings, sensitivities=dict(zip(meanings, each, strict=True))
            )
            for inputs, each in zip(values[0].tolist(), slopes[0].tolist(), strict=True)
        ]


def fit_hourly(days: Days, rows: Ints, lags: Sequence[str], params: Params, progress: Progress) -> HourlyNetworks:
    growth, factors = updating_factors(days, rows, params["growth"])
    inputs = lagged_inputs(lags, "temperature" in days.variables, learnt_events(days, rows, MOST_EVENTS))
    valid = days.measured[rows]
    if lags[0] not in LEAD_TIME:
        # A filled gap just before the interval was drawn towards the very load to be forecast.
        both = valid & np.roll(days.measured, 1)[rows]
        valid = np.where(both.any(axis=1, keepdims=True), both, valid)
    task = TrainingTask(
        rows,
        lagged_values(inputs, days.samples(rows), days.load[rows], factors),
        np.where(valid, days.load[rows] * factors[:, None], np.nan),
        params["steps"],
        Training((params["hourly_hidden"],), huber=1.0, weight_decay=_DECAY),
        np.array([_HOUR_STRETCH if each.name == "hour" else 1.0 for each in inputs]),
        feedthrough=True,
    )
    return HourlyNetworks(inputs, fit_kind_networks(days, task, params, progress), growth)
