"""Abductive networks, one for each interval of the day (Abdel-Aal, IEEE Trans. Power Systems, 2004)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from forecasting.arrays import Floats, Ints
from forecasting.days import Cases, Days
from forecasting.engines.curve import CurveForecaster
from forecasting.engines.predictors import Progress, part_of
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import Equation, PointExplanation
from forecasting.features.day_events import learnt_events
from forecasting.features.growth import YearlyGrowth
from forecasting.features.profile import catalogue, event_inputs, next_day_inputs, next_step_inputs, profile_inputs
from forecasting.learners.abductive import grow_network
from forecasting.learners.abductive_classical import grow_classical_network
from forecasting.learners.abductive_network import Network, NetworkBank
from forecasting.methods.folds import train_curves
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.series import SeriesSettings

_FACTOR, _TREND = "F", "R"
_GROWTH_MEANINGS = {
    _FACTOR: "growth factor: mean load of the last year of training over that expected in the day's year",
    _TREND: "growth trend: mean load expected in the day's year over that of the first year of training",
}
_DAY_PRODUCTS = ("next-day", "peak", "energy", "curve")
_FEWEST_SAMPLES = 6
_SUMMARY = (
    "Each interval of the day has its own network. Work through its equations in order: the X lines put the inputs "
    "on a common scale, the elements combine them, and the last line is the forecast. min and max keep an element's "
    "curved terms within the range that they had in training."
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

    def predict(self, cases: Cases, today: Floats, slot: int | None = None) -> Floats:
        """(slots, cases), for one slot or all."""
        if slot not in self._banks:
            self._banks[slot] = NetworkBank(self.networks if slot is None else [self.networks[slot]])
        bank, factor = self._banks[slot], self._factor(cases)
        return bank.predict(_inputs(bank.inputs, cases, today, self.growth, factor, self.events)) / factor

    def explain(self, case: Cases, today: Floats, slot: int) -> PointExplanation:
        names = self.networks[slot].inputs
        values = _inputs(names, case, today, self.growth, 1.0, self.events)
        inputs = dict(zip(names, values[:, 0].tolist(), strict=True))
        if self.normalised:
            inputs[_FACTOR] = float(self._factor(case)[0])
        return PointExplanation(inputs, self._meanings(case.settings, slot), self._equations(case.settings, slot))

    def describe(self, settings: SeriesSettings, title: str, products: tuple[str, ...]) -> tuple[Part, ...]:
        return tuple(
            Part(
                f"{title} at {settings.clock.slot_text(slot)}",
                products,
                settings.unit,
                self._meanings(settings, slot),
                hour=slot // settings.clock.per_hour,
                equations=self._equations(settings, slot),
            )
            for slot in range(len(self.networks))
        )

    @cached_property
    def _banks(self) -> dict[int | None, NetworkBank]:
        return {}

    def _factor(self, cases: Cases) -> Floats:
        return self.growth.factor(cases.calendar.days) if self.normalised else np.ones(len(cases))

    def _meanings(self, settings: SeriesSettings, slot: int) -> dict[str, str]:
        names = [*self.networks[slot].inputs, *([_FACTOR] if self.normalised else [])]
        known = catalogue(settings.clock, self.events)
        return {name: _GROWTH_MEANINGS.get(name) or known[name].meaning(settings) for name in names}

    def _equations(self, settings: SeriesSettings, slot: int) -> tuple[Equation, ...]:
        network, known = self.networks[slot], catalogue(settings.clock, self.events)
        if not self.normalised:
            return network.equations("Load")
        loads = [name for name in network.inputs if known[name].variable == "load"]
        *layers, unitiser = network.equations("Load", {name: f"{_FACTOR}*{name}" for name in loads})
        return (*layers, Equation(unitiser.name, f"({unitiser.expression})/{_FACTOR}"))


@dataclass(frozen=True)
class NextStep:
    """The paper's next-hour models (section V)."""

    models: IntervalNetworks

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return self.models.weather()

    def step(self, cases: Cases, today: Floats, slot: int) -> Floats:
        return self.models.predict(cases, today, slot)[0]

    def steps(self, cases: Cases, today: Floats) -> Floats:
        # No next-step network reads its own interval or a later one, so all can be given the whole day.
        return self.models.predict(cases, today).T

    def explain_step(self, case: Cases, today: Floats, slot: int) -> PointExplanation:
        return self.models.explain(case, today, slot)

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

    def curves(self, cases: Cases) -> Floats:
        today = np.zeros_like(cases.load(1))
        if not self.iterated:
            return self.models.predict(cases, today).T
        for slot in range(today.shape[1]):
            today[:, slot] = self.models.predict(cases, today, slot)[0]
        return today

    def explain(self, case: Cases, slots: Ints) -> list[PointExplanation]:
        today = self.curves(case)
        return [self.models.explain(case, today, slot) for slot in slots.tolist()]

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        note = " For a whole day, each NL input is the forecast of an earlier network." if self.iterated else ""
        parts = self.models.describe(settings, "Next-day load", _DAY_PRODUCTS)
        return ModelExplanation("equations", _SUMMARY + note, parts)


def fit_networks(days: Days, rows: Ints, params: Params, step: bool, progress: Progress) -> IntervalNetworks:
    """The next-step networks or the next-day ones, learnt from these rows."""
    clock, cases, growth = days.settings.clock, days.cases(rows), YearlyGrowth.fit(days, rows)
    normalised = growth.found and params["growth"] == "normalise"
    factor = growth.factor(cases.calendar.days) if normalised else np.ones(len(rows))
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
    columns = dict(zip(everything, _inputs(everything, cases, days.load[rows], growth, factor, events), strict=True))
    networks = []
    for slot, names in enumerate(candidates):
        sound = days.measured[rows, slot]
        if step:
            # A filled gap just before the interval was drawn towards the very load to be forecast.
            sound = sound & days.measured.ravel()[rows * clock.slots + slot - 1]
        if sound.sum() < _FEWEST_SAMPLES:
            # The meter hardly ever reports this interval, so the filled load is all there is.
            sound = np.ones(len(rows), bool)
        values = np.array([columns[name][sound] for name in names])
        networks.append(_learner(params)(names, values, (days.load[rows, slot] * factor)[sound]))
        progress((slot + 1) / clock.slots)
    return IntervalNetworks(tuple(networks), growth, normalised, events)


def _learner(params: Params) -> Callable[[Sequence[str], Floats, Floats], Network]:
    if params["criterion"] == "regularity":
        return partial(grow_classical_network, layers=params["max_layers"])
    return partial(grow_network, cpm=params["cpm"], layers=params["max_layers"])


def _inputs(
    names: Sequence[str],
    cases: Cases,
    today: Floats,
    growth: YearlyGrowth,
    factor: Floats | float,
    events: tuple[str, ...],
) -> Floats:
    values = profile_inputs([name for name in names if name != _TREND], cases, today, factor, events)
    if _TREND in names:
        return np.insert(values, names.index(_TREND), growth.trend(cases.calendar.days), axis=0)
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
    source='R. E. Abdel-Aal, "Short-Term Hourly Load Forecasting Using Abductive Networks", IEEE Trans. Power Systems',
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
