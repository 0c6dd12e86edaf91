"""A small network for each forecast, trained on the most similar past days (Rajagopalan, 1993, section 2.5)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import day_date
from forecasting.core.progress import Progress
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import PointExplanation
from forecasting.features.calendar import MONTHS, Calendar
from forecasting.features.days import AVERAGE, PEAK, Days, Samples
from forecasting.learners.neighbours import nearest
from forecasting.learners.perceptron import Perceptrons, Training
from forecasting.learners.scaled_perceptron import importances, train_in_units
from forecasting.methods.daily.day_events import day_event, learnt_events
from forecasting.methods.daily.day_kinds import LAST_WORKING, MIDWEEK, day_kinds, of_kind
from forecasting.methods.daily.folds import train_totals
from forecasting.methods.daily.growth import YearlyGrowth, updating_factors
from forecasting.methods.daily.inputs import (
    DAILY_INPUTS,
    SYMBOLS,
    THESIS_INPUTS,
    available_inputs,
    daily_inputs,
    weather_variables,
)
from forecasting.methods.daily.monthly import GROWTH, INPUTS, SEED, THESIS, YEARS
from forecasting.methods.daily.windows import month_window, whole_days
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.pipeline.totals import TotalsForecaster
from forecasting.series import SeriesSettings

_FEWEST_DAYS = 8
"""With fewer past days of its kind, a day is compared with other kinds too. Set by judgement."""
_FEWEST_EVENT_DAYS = 4
"""The same for a day with an event. Set by judgement."""
_PROBES = 8
"""Days of each month at which the model's drivers are measured. Set by judgement."""
_RATE = 0.1
"""The learning rate. On validation days, half this rate with twice the epochs gave the same errors."""
_SUMMARY = (
    "Each forecast trains its own small network, on the past days of the same kind and season that are most like the "
    "forecast day. An input's importance is how far the networks' outputs move over its usual range. A forecast's "
    "explanation names its similar days."
)


@dataclass(frozen=True)
class Examples:
    """Days with their inputs, and with loads brought to the year after training."""

    days: Ints
    kinds: Ints
    events: Ints
    inputs: Floats
    """(days, inputs)."""
    totals: Floats
    """(days, 2); NaN for a day to be forecast."""

    def select(self, which: Ints) -> "Examples":
        return Examples(self.days[which], self.kinds[which], self.events[which], self.inputs[which], self.totals[which])


@dataclass(frozen=True)
class LocalNetworks:
    names: tuple[str, ...]
    """Of the daily inputs. A method that builds on this one may add columns after them."""
    months: tuple[Examples, ...]
    """From January, the days that a forecast in that month may learn from."""
    origins: Floats
    """Each input's zero when days are compared."""
    growth: YearlyGrowth
    events: tuple[str, ...]
    neighbours: int
    hidden: int
    epochs: int
    noise: float
    seed: int

    @property
    def variables(self) -> tuple[str, ...]:
        return weather_variables(self.names)

    def totals(self, samples: Samples) -> Floats:
        return self.predict(samples, self.queries(samples), (AVERAGE, PEAK))

    def explain_total(self, sample: Samples, column: int, factor: float) -> PointExplanation:
        return self.explain(sample, self.queries(sample), column, factor, self.meanings(sample.settings))

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        meanings = self.meanings(settings)
        return ModelExplanation(
            "drivers", _SUMMARY, (*self.parts(settings, PEAK, meanings), *self.parts(settings, AVERAGE, meanings))
        )

    def meanings(self, settings: SeriesSettings) -> dict[str, str]:
        return {name: DAILY_INPUTS[name].meaning(settings) for name in self.names}

    def queries(self, samples: Samples) -> Examples:
        return _examples(samples, self.names, self.events, 1 / self.growth.since_training(samples.calendar.days))

    def predict(self, samples: Samples, queries: Examples, columns: Sequence[int]) -> Floats:
        """(samples, columns)."""
        stack, _ = self._train(samples.calendar.month, queries, columns)
        outputs = stack.predict(np.tile(queries.inputs[:, None], (len(columns), 1, 1))).reshape(len(columns), -1)
        return (outputs * self.growth.since_training(queries.days)).T

    def explain(
        self, sample: Samples, query: Examples, column: int, factor: float, meanings: dict[str, str]
    ) -> PointExplanation:
        stack, (similar,) = self._train(sample.calendar.month, query, [column])
        growth = float(self.growth.since_training(query.days)[0])
        # Every added column is a load.
        loads = [name not in DAILY_INPUTS or DAILY_INPUTS[name].variable == "load" for name in meanings]
        gains = np.where(loads, growth, 1.0)
        slopes = stack.input_gradients(query.inputs)[0, 0, 0] * factor * growth / gains
        return PointExplanation(
            dict(zip(meanings, (query.inputs[0] * gains).tolist(), strict=True)),
            meanings,
            sensitivities=dict(zip(meanings, slopes.tolist(), strict=True)),
            similar_days=tuple(day_date(day).isoformat() for day in similar.days.tolist()),
        )

    def parts(self, settings: SeriesSettings, column: int, meanings: dict[str, str]) -> list[Part]:
        title, product = ("Peak load", "peak") if column == PEAK else ("Average load", "energy")
        parts = []
        for month, examples in enumerate(self.months, 1):
            probes = examples.select(np.linspace(0, len(examples.days) - 1, _PROBES).astype(np.int64))
            stack, _ = self._train(np.full(_PROBES, month), probes, [column])
            shares = importances(stack.input_gradients(probes.inputs[:, None])[:, 0, 0], examples.inputs)
            drivers = dict(zip(meanings, shares.tolist(), strict=True))
            name = f"{title} in {MONTHS[month - 1]}"
            parts.append(Part(name, (product,), settings.unit, meanings, month=month, drivers=drivers))
        return parts

    def _train(self, months: Ints, queries: Examples, columns: Sequence[int]) -> tuple[Perceptrons, list[Examples]]:
        """A network for each column and, within that, each query; and each query's similar days."""
        found = [self._similar(self.months[month - 1], queries, index) for index, month in enumerate(months)]
        inputs = np.zeros((len(found), self.neighbours, queries.inputs.shape[1]))
        targets = np.full((len(columns), len(found), self.neighbours), np.nan)
        for index, similar in enumerate(found):
            inputs[index, : len(similar.days)] = similar.inputs
            targets[:, index, : len(similar.days)] = similar.totals.T[list(columns)]
        # The whole season's spread: among similar days an input may hardly vary, and its noise would be learnt.
        spreads = np.array([examples.inputs.std(axis=0) for examples in self.months])[months - 1]
        training = Training(
            (self.hidden,),
            skip=True,
            epochs=self.epochs,
            optimiser="delta",
            rate=_RATE,
            huber=1.0,
            input_noise=self.noise,
            seed=self.seed,
            twins=True,
        )
        stack = train_in_units(
            np.tile(inputs, (len(columns), 1, 1)),
            targets.reshape(-1, self.neighbours),
            training,
            spreads=np.tile(spreads, (len(columns), 1)),
        )
        return stack, found

    def _similar(self, examples: Examples, queries: Examples, index: int) -> Examples:
        """The nearest days of the query's kind and event. Where those are few, the event counts for more."""
        kind, event = queries.kinds[index], queries.events[index]
        allowed = examples.events == event
        if allowed.sum() < (_FEWEST_EVENT_DAYS if event else _FEWEST_DAYS):
            allowed[:] = True
        allowed[allowed] = of_kind(examples.kinds[allowed], kind, _FEWEST_EVENT_DAYS if event else _FEWEST_DAYS)
        query = queries.inputs[index] - self.origins
        return examples.select(nearest(examples.inputs - self.origins, query, allowed, self.neighbours))


def fit_local_networks(days: Days, rows: Ints, params: Params) -> LocalNetworks:
    rows = whole_days(days, rows)
    growth, factors = updating_factors(days, rows, params["growth"])
    offered = THESIS_INPUTS if params["inputs"] == "thesis" else DAILY_INPUTS
    names = available_inputs((name for name in offered if name not in SYMBOLS), days.variables)
    events = learnt_events(days, rows)
    examples = _examples(days.samples(rows), names, events, factors)
    examples = replace(examples, totals=days.totals[rows] * factors[:, None])
    # Dividing by the largest value depends on where zero is, so temperatures count from 0 °F as in the thesis.
    zero = 0.0 if days.settings.temperature_unit == "F" else -32 / 1.8
    return LocalNetworks(
        names,
        tuple(examples.select(month_window(days, rows, month, params["years"])) for month in range(1, 13)),
        np.array([zero if DAILY_INPUTS[name].variable == "temperature" else 0.0 for name in names]),
        growth,
        events,
        *(params[name] for name in ("neighbours", "hidden", "epochs", "noise", "seed")),
    )


def _examples(samples: Samples, names: tuple[str, ...], events: tuple[str, ...], factors: Floats) -> Examples:
    inputs = np.column_stack(list(daily_inputs(samples, names, factors).values()))
    unknown = np.full((len(samples), 2), np.nan)
    return Examples(
        samples.calendar.days, _kinds(samples.calendar), day_event(samples, events).astype(int), inputs, unknown
    )


def _kinds(calendar: Calendar) -> Ints:
    """Friday counts as midweek: what matters here is how a day's load follows from that of the day before."""
    kinds = day_kinds(calendar)
    return np.where(kinds == LAST_WORKING, MIDWEEK, kinds)


def train(days: Days, params: Params, progress: Progress) -> TotalsForecaster[LocalNetworks]:
    return train_totals(days, lambda rows, _: fit_local_networks(days, rows, params), progress)


PARAMETERS = (
    Parameter("neighbours", 40, "How many similar days a network learns from.", minimum=4, maximum=120),
    Parameter("hidden", 12, "Hidden units.", minimum=1, maximum=24),
    Parameter("epochs", 100, "Passes over the similar days.", minimum=10, maximum=1000),
    Parameter("noise", 0.1, "Noise on the inputs in training, as a share of their spread.", minimum=0, maximum=1),
    YEARS,
    GROWTH,
    INPUTS,
    SEED,
)

METHOD = Method(
    name="local-ann",
    summary="A small network for each day's peak and energy, trained on the most similar past days, which it names.",
    source=f"{THESIS}, section 2.5",
    products=("peak", "energy"),
    min_days=28,
    train=train,
    forecaster=TotalsForecaster[LocalNetworks],
    parameters=PARAMETERS,
)
