"""The neuro-fuzzy paper: Puget Sound's peak on normal Tuesdays to Thursdays, October 1989 to March 1990."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from benchmarks.papers.bench import Bench, day_range, mape
from benchmarks.papers.table import Row
from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import day_date
from forecasting.features.calendar import Calendar
from forecasting.features.cleaned_days import training_days
from forecasting.features.days import PEAK, Days, Samples
from forecasting.history import History
from forecasting.learners.perceptron import train_perceptrons
from forecasting.methods.daily.neuro_fuzzy.method import (
    METHOD,
    crisp_inputs,
    fit_machine,
    partitions,
    sample_weights,
    training,
)
from forecasting.methods.daily.neuro_fuzzy.partitions import DAY_TYPES, Seasons, day_types
from forecasting.methods.spec import Params

TITLE = "The neuro-fuzzy paper: the day's peak load, as MAPE"
DATA, TEST_START, TEST_END = "puget", "1989-10-01", "1990-04-01"
NOISE = 3.0
"""In °F: the standard deviation of each test day's temperature error. The paper's own was lost in its scan."""
DRAWS = range(10)
PARAMS: Params = METHOD.checked_params(None)

Peaks = Callable[[Samples], Floats]


def rows(bench: Bench) -> Iterator[Row]:
    history, days = bench.history(DATA).between(None, TEST_END), bench.days(DATA, None, TEST_END)
    period = Calendar(history.settings, day_range(TEST_START, TEST_END))
    midweek = period.days[day_types(period) == DAY_TYPES.index("midweek")]
    calendar = Calendar(history.settings, midweek)
    normal = midweek[~calendar.shifted(-1).holiday & (calendar.year_end < 0)]
    model = bench.model(DATA, "neuro-fuzzy", None, TEST_START)
    for name, paper, test in (
        ("Normal days", 1.32, normal),
        ("With the days after holidays and at the year's end", None, midweek),
    ):
        yield Row(
            name, DATA, paper, bench.error(model, DATA, "peak", test), bench.auto(DATA, "peak", test, end=TEST_START)
        )
    auto = bench.model(DATA, "auto", None, TEST_START)
    tested = normal - days.first_day
    measured = days.totals[tested, PEAK]
    yield Row(
        "Normal days, each month left out of training in turn", DATA, 1.32, mape(_by_month(days, tested), measured)
    )

    noisy = [_noisy(history, seed) for seed in DRAWS]
    noisy_samples = [training_days(each).samples(tested) for each in noisy]

    def under_noise(peaks: Peaks) -> float:
        return float(np.mean([mape(peaks(samples), measured) for samples in noisy_samples]))

    def auto_peaks(each: History) -> Floats:
        forecasts = (auto.forecast(each, "peak", as_of=day_date(day), weather="observed") for day in normal)
        return np.array([forecast.points[0].value for forecast in forecasts])

    predictor, noise = model.forecaster.predictor, f"temperature noise of {NOISE:g} °F"  # type: ignore[attr-defined]
    ours = under_noise(lambda samples: predictor.totals(samples)[:, PEAK])
    yield Row(f"With {noise}", DATA, None, ours, float(np.mean([mape(auto_peaks(each), measured) for each in noisy])))
    for name, peaks in _rivals(bench.days(DATA, None, TEST_START), predictor.seasons).items():
        yield Row(f"{name} on the same inputs", DATA, None, mape(peaks(days.samples(tested)), measured))
        yield Row(f"{name}, with {noise}", DATA, None, under_noise(peaks))


def _by_month(days: Days, tested: Ints) -> Floats:
    """The paper says only that a month's test set was not trained on, so the other five may have been."""
    peaks, calendar = np.empty(len(tested)), days.calendar
    months = 12 * calendar.year + calendar.month
    for month in np.unique(months[tested]):
        rows, inside = days.usable_rows, months[tested] == month
        # The first day of the next month would show the last test day's peak as an input.
        machine = fit_machine(days, rows[(months[rows] != month) & (months[rows - 1] != month)], PARAMS, lambda _: None)
        peaks[inside] = machine.totals(days.samples(tested[inside]))[:, PEAK]
    return peaks


def _noisy(history: History, seed: int) -> History:
    """One error for the whole of each day, as a weather forecast has. Hourly errors would cancel in the average."""
    clock = history.settings.clock
    day = clock.locate(history.times)[0]
    errors = np.random.default_rng(seed).normal(0, NOISE, int(np.ptp(day)) + 1)[day - day[0]]
    temperature = history.weather["temperature"] + errors * (history.times >= clock.time(TEST_START))
    return replace(history, weather={"temperature": temperature})


def _rivals(days: Days, seasons: Seasons) -> dict[str, Peaks]:
    """Both have the same detrending, partitions and inputs as the neuro-fuzzy machine, and no fuzzy sets."""
    rows = days.usable_rows[np.isfinite(days.totals[days.usable_rows, PEAK])]
    known = days.samples(rows)
    detrended = days.totals[rows, PEAK] - seasons.trend(known.calendar)
    target = (detrended - detrended.mean()) / detrended.std()
    crisp = np.column_stack([*crisp_inputs(known, seasons).values()])
    weights = sample_weights(known, seasons, PARAMS["other_seasons"])

    def inputs(samples: Samples) -> Floats:
        scaled = (np.column_stack([*crisp_inputs(samples, seasons).values()]) - crisp.mean(axis=0)) / crisp.std(axis=0)
        return np.column_stack([scaled, np.ones(len(samples))])

    def peaks(by_partition: Callable[[Floats], Floats]) -> Peaks:
        def forecast(samples: Samples) -> Floats:
            scaled = by_partition(inputs(samples))[partitions(samples, seasons), np.arange(len(samples))]
            return detrended.mean() + detrended.std() * scaled + seasons.trend(samples.calendar)

        return forecast

    networks = train_perceptrons(inputs(known), target[:, None], training(PARAMS), sample_weights=weights)
    lines = np.array([np.linalg.lstsq(inputs(known) * root[:, None], target * root)[0] for root in np.sqrt(weights)])
    return {
        "A plain perceptron": peaks(lambda x: networks.predict(x)[..., 0]),
        "Linear regression": peaks(lambda x: lines @ x.T),
    }
