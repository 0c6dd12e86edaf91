"""Abductive networks, one for each interval of the day (Abdel-Aal, IEEE Trans. Power Systems, 2004)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress, part_of
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import Equation, PointExplanation
from forecasting.features.days import Days, Samples
from forecasting.learners.abductive import grow_network
from forecasting.learners.abductive_classical import grow_classical_network
from forecasting.learners.abductive_network import Network, NetworkBank
from forecasting.methods.daily.day_events import learnt_events
from forecasting.methods.daily.folds import train_curves
from forecasting.methods.daily.gmdh.inputs import (
    catalogue,
    event_inputs,
    next_day_inputs,
    next_step_inputs,
    profile_inputs,
)
from forecasting.methods.daily.gmdh.readable import BASELINE, ReadableNetwork
from forecasting.methods.daily.growth import YearlyGrowth
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.pipeline.curve import CurveForecaster
from forecasting.series import SeriesSettings

_FACTOR, _TREND = "F", "R"
_GROWTH_MEANINGS = {
    _FACTOR: "growth factor: mean load of the last year of training over that expected in the day's year",
    _TREND: "growth trend: mean load expected in the day's year over that of the first year of training",
}
_DAY_PRODUCTS = ("next-day", "peak", "energy", "curve")
_FEWEST_SAMPLES = 6
"""With fewer valid readings of an interval, its network learns from imputed load too. Set by judgement."""
_SUMMARY = (
    "Each interval of the day has its own network. Work through its equations in order: the X lines put the inputs "
    "on a common scale, the elements combine them, and the last line is the forecast. min and max keep an element's "
    "curved terms within the range that they had in training. Where it is short, the network is also multiplied out "
    "into one polynomial, which holds within that range and for the load of the last year of training."
)


@dataclass(frozen=True)
class IntervalNetworks:
    """A network for each slot, and the growth that they share."""

    networks: tuple[Network, ...]
    growth: YearlyGrowth
    normalised: bool
    """Whether loads are brought to the last year of training on the way in, and back on the way out."""
    events: tuple[str, ...]
    """In the order of the letters that name their inputs."""

    def weather(self) -> tuple[str, ...]:
        reads = any(name.startswith(("T", "ET")) for network in self.networks for name in network.inputs)
        return ("temperature",) if reads else ()

    def predict(self, samples: Samples, today: Floats, slot: int | None = None) -> Floats:
        """(slots, samples), for one slot or all."""
        if slot not in self._banks:
            self._banks[slot] = NetworkBank(self.networks if slot is None else [self.networks[slot]])
        bank, factor = self._banks[slot], self._factor(samples)
        return bank.predict(_inputs(bank.inputs, samples, today, self.growth, factor, self.events)) / factor

    def explain(self, sample: Samples, today: Floats, slot: int) -> PointExplanation:
        names = self.networks[slot].inputs
        values = _inputs(names, sample, today, self.growth, 1.0, self.events)
        inputs = dict(zip(names, values[:, 0].tolist(), strict=True))
        if self.normalised:
            inputs[_FACTOR] = float(self._factor(sample)[0])
        settings, readable = sample.settings, self._readable(sample.settings, slot, inputs.get(_FACTOR, 1.0))
        baseline = f"forecast with every input at its mean in training ({settings.unit})"
        return PointExplanation(
            inputs,
            {**self._meanings(settings, slot), BASELINE: baseline},
            self._equations(settings, slot),
            contributions=readable.contributions(values[:, 0]),
            sensitivities=readable.sensitivities(values[:, 0]),
            polynomial=readable.polynomial(values[:, 0]),
        )

    def describe(self, settings: SeriesSettings, title: str, products: tuple[str, ...]) -> tuple[Part, ...]:
        return tuple(
            Part(
                f"{title} at {settings.clock.slot_text(slot)}",
                products,
                settings.unit,
                self._meanings(settings, slot),
                hour=slot // settings.clock.per_hour,
                equations=self._equations(settings, slot),
                polynomial=self._readable(settings, slot).polynomial(),
            )
            for slot in range(len(self.networks))
        )

    @cached_property
    def _banks(self) -> dict[int | None, NetworkBank]:
        return {}

    def _factor(self, samples: Samples) -> Floats:
        return self.growth.factor(samples.calendar.days) if self.normalised else np.ones(len(samples))

    def _readable(self, settings: SeriesSettings, slot: int, factor: float = 1.0) -> ReadableNetwork:
        return ReadableNetwork(self.networks[slot], self._loads(settings, slot), factor)

    def _loads(self, settings: SeriesSettings, slot: int) -> list[str]:
        known = catalogue(settings.clock, self.events)
        return [name for name in self.networks[slot].inputs if name != _TREND and known[name].variable == "load"]

    def _meanings(self, settings: SeriesSettings, slot: int) -> dict[str, str]:
        names = [*self.networks[slot].inputs, *([_FACTOR] if self.normalised else [])]
        known = catalogue(settings.clock, self.events)
        return {name: _GROWTH_MEANINGS.get(name) or known[name].meaning(settings) for name in names}

    def _equations(self, settings: SeriesSettings, slot: int) -> tuple[Equation, ...]:
        network, loads = self.networks[slot], self._loads(settings, slot)
        if not self.normalised:
            return network.equations("Load")
        *layers, unitiser = network.equations("Load", {name: f"{_FACTOR}*{name}" for name in loads})
        return (*layers, Equation(unitiser.name, f"({unitiser.expression})/{_FACTOR}"))


@dataclass(frozen=True)
class NextStep:
    """The paper's next-hour models (section V)."""

    models: IntervalNetworks

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return self.models.weather()

    def step(self, samples: Samples, today: Floats, slot: int) -> Floats:
        return self.models.predict(samples, today, slot)[0]

    def steps(self, samples: Samples, today: Floats) -> Floats:
        # No next-step network reads its own interval or a later one, so all can be given the whole day.
        return self.models.predict(samples, today).T

    def explain_step(self, sample: Samples, today: Floats, slot: int) -> PointExplanation:
        return self.models.explain(sample, today, slot)

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        parts = self.models.describe(settings, "Next-hour load", ("next-hour",))
        return ModelExplanation("equations", _SUMMARY, parts)


@dataclass(frozen=True)
class NextDay:
    """The paper's next-day models (section IV) or, if ``iterated``, its next-hour models fed their own forecasts."""

    models: IntervalNetworks
    iterated: bool

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return self.models.weather()

    def curves(self, samples: Samples) -> Floats:
        today = np.zeros_like(samples.load(1))
        if not self.iterated:
            return self.models.predict(samples, today).T
        for slot in range(today.shape[1]):
            today[:, slot] = self.models.predict(samples, today, slot)[0]
        return today

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        today = self.curves(sample)
        return [self.models.explain(sample, today, slot) for slot in slots.tolist()]

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        note = " For a whole day, each NL input is the forecast of an earlier network." if self.iterated else ""
        parts = self.models.describe(settings, "Next-day load", _DAY_PRODUCTS)
        return ModelExplanation("equations", _SUMMARY + note, parts)


def fit_networks(days: Days, rows: Ints, params: Params, step: bool, progress: Progress) -> IntervalNetworks:
    """The next-step networks or the next-day ones, learnt from these rows."""
    clock, samples, growth = days.settings.clock, days.samples(rows), YearlyGrowth.fit(days, rows)
    normalised = growth.found and params["growth"] == "normalise"
    factor = growth.factor(samples.calendar.days) if normalised else np.ones(len(rows))
    choose = next_step_inputs if step else next_day_inputs
    trend = [_TREND] if growth.found and params["growth"] == "input" else []
    events = learnt_events(days, rows)
    candidates = [
        choose(clock, slot, "temperature" in days.variables, params["inputs"] == "extended")
        + event_inputs(clock, slot, len(events), step)
        + trend
        for slot in range(clock.slots)
    ]
    everything = list(dict.fromkeys(name for names in candidates for name in names))
    columns = dict(zip(everything, _inputs(everything, samples, days.load[rows], growth, factor, events), strict=True))
    networks = []
    for slot, names in enumerate(candidates):
        valid = days.measured[rows, slot]
        if step:
            # A filled gap just before the interval was drawn towards the very load to be forecast.
            valid = valid & days.measured.ravel()[rows * clock.slots + slot - 1]
        if valid.sum() < _FEWEST_SAMPLES:
            # The meter hardly ever reports this interval, so the filled load is all there is.
            valid = np.ones(len(rows), bool)
        values = np.array([columns[name][valid] for name in names])
        networks.append(_learner(params)(names, values, (days.load[rows, slot] * factor)[valid]))
        progress((slot + 1) / clock.slots)
    return IntervalNetworks(tuple(networks), growth, normalised, events)


def _learner(params: Params) -> Callable[[Sequence[str], Floats, Floats], Network]:
    if params["criterion"] == "regularity":
        return partial(grow_classical_network, layers=params["max_layers"])
    return partial(grow_network, cpm=params["cpm"], layers=params["max_layers"])


def _inputs(
    names: Sequence[str],
    samples: Samples,
    today: Floats,
    growth: YearlyGrowth,
    factor: Floats | float,
    events: tuple[str, ...],
) -> Floats:
    values = profile_inputs([name for name in names if name != _TREND], samples, today, factor, events)
    if _TREND in names:
        return np.insert(values, names.index(_TREND), growth.trend(samples.calendar.days), axis=0)
    return values


def _fit(days: Days, rows: Ints, params: Params, progress: Progress) -> tuple[NextDay, NextStep]:
    iterated = params["strategy"] == "iterated"
    steps = fit_networks(days, rows, params, True, part_of(progress, 0, 1 if iterated else 0.5))
    whole = steps if iterated else fit_networks(days, rows, params, False, part_of(progress, 0.5, 1))
    return NextDay(whole, iterated), NextStep(steps)


def train(days: Days, params: Params, progress: Progress) -> CurveForecaster[NextDay, NextStep]:
    return train_curves(days, lambda rows, report: _fit(days, rows, params, report), progress)


METHOD = Method(
    name="gmdh",
    summary="Self-organising polynomial networks, one for each interval of the day, that read as equations.",
    source=(
        'Abdel-Aal (2004), "Short-Term Hourly Load Forecasting Using Abductive Networks", IEEE Transactions on Power '
        "Systems"
    ),
    products=("next-hour", *_DAY_PRODUCTS),
    min_days=28,
    train=train,
    forecaster=CurveForecaster[NextDay, NextStep],
    parameters=(
        Parameter("cpm", 1.0, "Complexity penalty multiplier. More gives simpler networks.", minimum=0.01, maximum=100),
        Parameter(
            "criterion",
            "pse",
            "Grow by predicted squared error, or by the classical algorithm's regularity, which ignores cpm.",
            choices=("pse", "regularity"),
        ),
        Parameter(
            "growth",
            "normalise",
            "Scale each year's load to the last year of training, offer the trend as an input, or ignore growth.",
            choices=("normalise", "input", "none"),
        ),
        Parameter(
            "strategy",
            "direct",
            "Make the day from next-day networks, or by feeding the next-hour networks their own forecasts.",
            choices=("direct", "iterated"),
        ),
        Parameter(
            "inputs",
            "paper",
            "The paper's inputs, or also the interval's temperatures, last week's load and yesterday's type of day.",
            choices=("paper", "extended"),
        ),
        Parameter("max_layers", 4, "The most layers that a network may have.", minimum=1, maximum=8),
    ),
)
