"""The probability that a day sets the peak of its month, from a simulation of every day that is left."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import HOUR
from forecasting.errors import Notice
from forecasting.features.days import PEAK
from forecasting.pipeline.bands import band_of
from forecasting.pipeline.day_paths import DayPaths
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.predict import predict
from forecasting.pipeline.prepare import Prepared
from forecasting.pipeline.projection import Projection
from forecasting.request import Request
from forecasting.results import MonthPeak
from forecasting.uncertainty.distribution import Distribution
from forecasting.uncertainty.paths import of_day_type
from forecasting.weather.scenarios import random_errors

MONTHS = 1024
"""How many are simulated. They share the weather scenarios, which are what takes time."""
ERROR_CORRELATION = 0.6
"""Between the errors of one day and the next, which is forecast from it. Set by judgement."""
MISSING_HOURS = 3
"""A longer gap in the month's readings could hide its peak. Set by judgement."""


def month_peak(
    fitted: FittedPipeline, prepared: Prepared, readings: Floats, request: Request
) -> tuple[MonthPeak, tuple[Notice, ...]]:
    """``prepared`` reaches to the end of ``request.month``. ``readings`` start where its own do, and are undamped."""
    month, grid, clock = request.month, prepared.grid, prepared.grid.clock
    assert month is not None
    prepared = replace(prepared, readings=np.concatenate([readings, prepared.readings[len(readings) :]]))
    start = max(month.start, clock.day_start(grid.first_day + prepared.today))
    prediction = predict(fitted, None, prepared, replace(request, product="curve", start=start, end=month.end))
    projection = Projection(
        prepared, prediction, band_of(fitted, prepared, prediction, random_errors), fitted.calibration
    )
    totals = [day.adjusted(month.adjustments).total(PEAK) for day in _days(projection)]
    peaks = np.array([np.maximum(each.samples, each.least) for each in totals])

    before = prepared.readings[grid.index(month.start) : grid.index(start)]
    peaks = np.vstack([np.full(MONTHS, np.nanmax(before, initial=-np.inf)), peaks])
    # Of days with equal peaks, the first sets the month's.
    probability = np.mean(peaks.argmax(axis=0) == 1 + clock.day_of(request.start) - clock.day_of(start))

    so_far = slice(grid.index(month.start), max(grid.index(request.as_of), grid.index(month.start)))
    readings, highest, time = prepared.readings[so_far], None, None
    quantiles = Distribution.of(peaks.max(axis=0)).quantiles(np.array(request.quantiles))
    if not np.isnan(readings).all():
        highest, time = float(np.nanmax(readings)), clock.local(grid.times[so_far][np.nanargmax(readings)])
        quantiles = np.maximum(quantiles, highest)
    found = MonthPeak(float(probability), highest, time, dict(zip(request.quantiles, quantiles.tolist(), strict=True)))
    return found, tuple(_gaps(before, clock.step))


def _days(projection: Projection) -> Iterator[DayPaths]:
    """Each day in turn. A row of their paths is one month, with one weather scenario and errors that carry on."""
    band, prepared = projection.band, projection.prepared
    calibration, readings = projection.calibration, prepared.readings[prepared.grid.index(int(projection.times[0])) :]
    totals, random, standard = calibration.totals_for(band), np.random.default_rng(0), None
    for ahead in np.unique(projection.days_ahead).tolist():
        own = np.flatnonzero(projection.days_ahead == ahead)
        like = of_day_type(calibration.days_off, prepared.days.calendar.day_off[prepared.today + ahead])
        drawn = calibration.day_paths[random.choice(like, MONTHS)]
        if standard is not None:
            drawn = ERROR_CORRELATION * standard + np.sqrt(1 - ERROR_CORRELATION**2) * drawn
        standard, errors = drawn, drawn[:, band.slots[own]] * band.scales[own]
        if band.weather is not None:
            errors += band.weather[:, own][np.arange(MONTHS) % len(band.weather)]
        paths = band.with_errors(errors, own)
        yield DayPaths(
            prepared.grid.clock, projection.times[own], band.load[own], paths, readings[own], totals, band.floor
        )


def _gaps(readings: Floats, step: int) -> Iterator[Notice]:
    hours = np.isnan(readings).sum() * step / HOUR
    if hours > MISSING_HOURS:
        detail = (
            f"{hours:.0f} hours of the month's earlier days have no valid reading. If its peak so far lay in them, the "
            "probability of setting the month's peak is too high. Upload the missing load."
        )
        yield Notice("month_incomplete", detail)
