"""Detrended, partitioned training of a neuro-fuzzy regression machine for the day's peak load."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import YEAR
from forecasting.core.progress import Progress
from forecasting.errors import NotEnoughData
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import InputValue, PointExplanation
from forecasting.features.calendar import MONTHS
from forecasting.features.days import PEAK, Days, Samples
from forecasting.learners.fuzzy import Range, defuzzify, fuzzify
from forecasting.learners.perceptron import Perceptrons, Training, train_perceptrons
from forecasting.methods.daily.folds import train_totals
from forecasting.methods.daily.neuro_fuzzy.partitions import DAY_TYPES, HOLIDAY, SEASONS, Seasons, day_types
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.pipeline.totals import TotalsForecaster
from forecasting.series import SeriesSettings

TEMPERATURE_SETS = ("low", "medium", "high")
PEAK_SETS = ("negative large", "negative small", "zero", "positive small", "positive large")

TEMPERATURES = {
    "mean_temperature": "average temperature",
    "max_temperature": "highest temperature",
    "min_temperature": "lowest temperature",
    "mean_temperature_1": "average temperature of the day before",
    "mean_temperature_2": "average temperature two days before",
}
_CALENDAR = {
    "year_sin": "sine of the day of the year",
    "year_cos": "cosine of the day of the year",
    "week_sin": "sine of the day of the week",
    "week_cos": "cosine of the day of the week",
    "day_off": "1 on a weekend or a holiday",
    "previous_day_off": "1 after a weekend day or a holiday",
}
_PARTITIONS = len(SEASONS) * len(DAY_TYPES)
_MEMBERS = 2
"""Networks averaged in each partition, to even out their random starts. Set by judgement."""
_GAIN = 3.0
"""Grades are stretched to about unit variance, at which a perceptron learns fastest. Set by judgement."""
_BORROWED_DAYS = 5.0
"""The days of other types together weigh as much as this many of a partition's own, which steadies a small one.

Set by judgement.
"""
_BORROWED_SAMPLE = 100
"""The days of other types are thinned to about this many. Set by judgement."""
_HALF_LIFE = 3 * YEAR
"""In days, of a day's weight in training. Set by judgement."""
_CENTROID_EMPHASIS = 6
"""The extra gain on the part of an error that moves the centroid. Set by judgement."""
_TIPS = np.linspace(-0.5, 0.5, len(PEAK_SETS))
"""The centres of the peak's membership functions, from the middle of their range."""
_EMPHASIS = np.eye(len(PEAK_SETS)) + _CENTROID_EMPHASIS * np.outer(_TIPS, _TIPS) / (_TIPS @ _TIPS)
"""Networks learn the grades times this, so that an error counts most where it moves the centroid."""
_RATE, _HUBER_THRESHOLD, _WEIGHT_DECAY = 0.05, 0.15, 0.1
"""How the networks train; see ``Training``. Set by judgement."""
_TYPICAL_WEIGHT_RATIO = 3
"""Importances are measured on the days whose weight is within this factor of a partition's largest.

Set by judgement.
"""
_SUMMARY = (
    "Growth is taken out of the peak load, and one network for each season and type of day forecasts the rest. It "
    "reads how far each temperature is low, medium or high, and gives five grades of peak load, from negative large "
    "to positive large. Their centroid, plus the growth, is the forecast. An input's importance is how far its usual "
    "variation moves that forecast."
)


def crisp_inputs(samples: Samples, seasons: Seasons) -> dict[str, Floats]:
    """Section 4.1, and whether the day and the one before are off."""
    calendar, today = samples.calendar, samples.weather("temperature")
    before = (samples.weather("temperature", back).mean(axis=1) for back in (1, 2))
    temperatures = today.mean(axis=1), today.max(axis=1), today.min(axis=1), *before
    cycles = (
        wave(angle) for angle in (calendar.season, 2 * np.pi * calendar.place_in_week / 7) for wave in (np.sin, np.cos)
    )
    return {
        **dict(zip(TEMPERATURES, temperatures, strict=True)),
        "previous_peak": samples.load(1).max(axis=1) - seasons.trend(calendar),
        **dict(zip(_CALENDAR, (*cycles, 1.0 * calendar.day_off, 1.0 * calendar.shifted(-1).day_off), strict=True)),
    }


def partitions(samples: Samples, seasons: Seasons) -> Ints:
    return seasons.of(samples.calendar) * len(DAY_TYPES) + day_types(samples.calendar)


@dataclass(frozen=True)
class Machine:
    """From crisp inputs to the detrended peak."""

    temperatures: Mapping[str, Range]
    peak: Range
    networks: tuple[Perceptrons, ...]
    """For each day type, those of each season in turn."""

    def detrended(self, inputs: Mapping[str, Floats], partition: int) -> Floats:
        season, day_type = divmod(partition, len(DAY_TYPES))
        members = self.networks[day_type].select(slice(season * _MEMBERS, (season + 1) * _MEMBERS))
        outputs = members.predict(_fuzzified(inputs, self.temperatures, self.peak)).mean(axis=0)
        grades = np.linalg.solve(_EMPHASIS, outputs.T).T
        # True grades add up to 1. Making these do so too keeps the centroid's divisor clear of zero.
        grades += (1 - grades.sum(axis=1, keepdims=True)) / len(PEAK_SETS)
        return self.peak.unscaled(defuzzify(grades).clip(0, 1))

    def slopes(self, inputs: Mapping[str, Floats], partition: int) -> dict[str, Floats]:
        """The change of the peak for one unit of each temperature and of the previous peak, by central differences."""
        found: dict[str, Floats] = {}
        for name, scale in {**self.temperatures, "previous_peak": self.peak}.items():
            step = 1e-4 * scale.span
            low, high = (self.detrended({**inputs, name: inputs[name] + by}, partition) for by in (-step, step))
            found[name] = (high - low) / (2 * step)
        return found


def _fuzzified(inputs: Mapping[str, Floats], temperatures: Mapping[str, Range], peak: Range) -> Floats:
    grades = [fuzzify(scale.scaled(inputs[name]), len(TEMPERATURE_SETS)) for name, scale in temperatures.items()]
    scaled = np.column_stack([*grades, peak.scaled(inputs["previous_peak"]).clip(0, 1)])
    return np.column_stack([_GAIN * (scaled - 0.5), *(inputs[name] for name in _CALENDAR)])


@dataclass(frozen=True)
class NeuroFuzzy:
    seasons: Seasons
    machine: Machine
    importances: tuple[Mapping[str, float], ...]
    """For each partition."""

    @property
    def variables(self) -> tuple[str, ...]:
        return ("temperature",)

    def totals(self, samples: Samples) -> Floats:
        """The paper has no average load. For rolling forward, it lies as far under the peak as a week before."""
        inputs, found = crisp_inputs(samples, self.seasons), partitions(samples, self.seasons)
        peak = self.seasons.trend(samples.calendar)
        for partition in np.unique(found):
            peak[found == partition] += self.machine.detrended(_selected(inputs, found == partition), partition)
        return np.column_stack([peak - (samples.load(7).max(axis=1) - samples.load(7).mean(axis=1)), peak])

    def explain_total(self, sample: Samples, column: int, factor: float) -> PointExplanation:
        machine, inputs, partition = (
            self.machine,
            crisp_inputs(sample, self.seasons),
            partitions(sample, self.seasons)[0],
        )
        detrended, growth = machine.detrended(inputs, partition), float(self.seasons.trend(sample.calendar)[0])
        memberships = {
            name: _grades(TEMPERATURE_SETS, scale.scaled(inputs[name])) for name, scale in machine.temperatures.items()
        }
        memberships["detrended_peak"] = _grades(PEAK_SETS, machine.peak.scaled(detrended))
        amounts = {"detrended_peak": float(detrended[0]), "growth": growth}
        if column != PEAK:
            amounts["peak_to_average"] = float(sample.load(7).mean() - sample.load(7).max())
        season, day_type = divmod(partition, len(DAY_TYPES))
        shown: dict[str, InputValue] = {"season": SEASONS[season], "day_type": DAY_TYPES[day_type]}
        return PointExplanation(
            shown | {name: float(values[0]) for name, values in inputs.items()},
            {"season": "season", "day_type": "type of day", **_meanings(sample.settings), **_CALENDAR},
            contributions={name: factor * amount for name, amount in amounts.items()},
            sensitivities={name: factor * float(each[0]) for name, each in machine.slopes(inputs, partition).items()},
            memberships=memberships,
        )

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        parts = tuple(
            Part(
                f"Peak load in {MONTHS[month]} ({SEASONS[season]}): {day_type}",
                ("peak",),
                settings.unit,
                _meanings(settings),
                month=month + 1,
                drivers=self.importances[season * len(DAY_TYPES) + index],
            )
            for month, season in enumerate(self.seasons.of_month)
            for index, day_type in enumerate(DAY_TYPES)
        )
        return ModelExplanation("drivers", _SUMMARY, parts)


def _selected(inputs: Mapping[str, Floats], which: np.ndarray) -> dict[str, Floats]:
    return {name: values[which] for name, values in inputs.items()}


def _grades(names: tuple[str, ...], scaled: Floats) -> dict[str, float]:
    return dict(zip(names, fuzzify(scaled, len(names))[0].tolist(), strict=True))


def _meanings(settings: SeriesSettings) -> dict[str, str]:
    temperatures = {name: f"{words} ({settings.unit_of('temperature')})" for name, words in TEMPERATURES.items()}
    return temperatures | {"previous_peak": f"peak load of the day before, less growth ({settings.unit})"}


def sample_weights(samples: Samples, seasons: Seasons, other_seasons: float) -> Floats:
    """(partitions, samples): how much each day counts in training each partition's networks."""
    calendar = samples.calendar
    season, day_type = np.divmod(np.arange(_PARTITIONS)[:, None], len(DAY_TYPES))
    own = day_types(calendar) == day_type
    borrowed = ~own & ((day_type != HOLIDAY) | calendar.day_off | ~calendar.day_off.any())
    # A sample of them serves as well as all, and trains faster.
    borrowed &= np.cumsum(borrowed, axis=1) % (borrowed.sum(axis=1, keepdims=True) // _BORROWED_SAMPLE + 1) == 0
    weights = own + borrowed * _BORROWED_DAYS / np.maximum(borrowed.sum(axis=1, keepdims=True), _BORROWED_DAYS)
    # Never quite zero, so that a season that the history lacks still has days to learn from.
    weights *= np.where(seasons.of(calendar) == season, 1, max(other_seasons, 1e-6))
    return weights * 0.5 ** ((calendar.days[-1] - calendar.days) / _HALF_LIFE)


def training(params: Params) -> Training:
    return Training(
        (params["hidden"],),
        skip=True,
        epochs=params["epochs"],
        rate=_RATE,
        huber=_HUBER_THRESHOLD,
        weight_decay=_WEIGHT_DECAY,
        seed=params["seed"],
    )


def fit_machine(days: Days, rows: Ints, params: Params, progress: Progress) -> NeuroFuzzy:
    rows = rows[np.isfinite(days.totals[rows, PEAK])]
    if not len(rows):
        raise NotEnoughData(
            "neuro-fuzzy learns from days with nine tenths of their load measured. Upload more of them."
        )
    samples, peaks = days.samples(rows), days.totals[rows, PEAK]
    seasons = Seasons.fit(samples, peaks)
    inputs, detrended = crisp_inputs(samples, seasons), peaks - seasons.trend(samples.calendar)
    temperatures, peak = {name: Range.of(inputs[name]) for name in TEMPERATURES}, Range.of(detrended)
    weights = sample_weights(samples, seasons, params["other_seasons"])
    fuzzy = _fuzzified(inputs, temperatures, peak)
    grades = (fuzzify(peak.scaled(detrended), len(PEAK_SETS)) - 1 / len(PEAK_SETS)) @ _EMPHASIS
    networks = []
    for day_type in range(len(DAY_TYPES)):
        own = weights[day_type :: len(DAY_TYPES)].repeat(_MEMBERS, axis=0)
        used = own.any(axis=0)
        networks.append(train_perceptrons(fuzzy[used], grades[used], training(params), sample_weights=own[:, used]))
        progress((day_type + 1) / len(DAY_TYPES))
    machine = Machine(temperatures, peak, tuple(networks))
    return NeuroFuzzy(seasons, machine, tuple(_importance(machine, inputs, *each) for each in enumerate(weights)))


def _importance(machine: Machine, inputs: Mapping[str, Floats], partition: int, weights: Floats) -> dict[str, float]:
    """Each input's mean slope times its standard deviation, on the days that count most in the partition."""
    typical = _selected(inputs, weights >= weights.max() / _TYPICAL_WEIGHT_RATIO)
    slopes = machine.slopes(typical, partition)
    effects = {name: float(np.abs(slope).mean() * typical[name].std()) + 1e-30 for name, slope in slopes.items()}
    return {name: effect / sum(effects.values()) for name, effect in effects.items()}


def train(days: Days, params: Params, progress: Progress) -> TotalsForecaster[NeuroFuzzy]:
    return train_totals(days, lambda rows, progress: fit_machine(days, rows, params, progress), progress)


METHOD = Method(
    name="neuro-fuzzy",
    summary="The day's peak load from fuzzy temperatures, by one network for each season and type of day.",
    source=(
        'The paper whose title ends "... detrended partitioned data training of a neuro-fuzzy regression machine" '
        "(the copy used lacks the start of the title, and the authors)"
    ),
    products=("peak",),
    min_days=56,
    train=train,
    forecaster=TotalsForecaster[NeuroFuzzy],
    needs_temperature=True,
    parameters=(
        Parameter("hidden", 10, "How many hidden units each network has.", minimum=1, maximum=32),
        Parameter("epochs", 500, "How many passes over the training days.", minimum=10, maximum=2000),
        Parameter(
            "other_seasons",
            0.3,
            "How much a day of another season counts in training. The paper's strict partition is 0.",
            minimum=0,
            maximum=1,
        ),
        Parameter("seed", 0, "Seeds every random choice.", minimum=0, maximum=2**32 - 1),
    ),
)
