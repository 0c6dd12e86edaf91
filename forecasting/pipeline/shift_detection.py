"""Finds a lasting shift in the load.

An abrupt, large error raises the suspicion. The predictor then forecasts on from before it, reading none of the later
load, which shows what the load would have been. It is a shift if the load has differed from that by one ratio, one
offset or one multiple of the sunshine ever since. The limits were set so that the benchmarks' series raise no false
alarm on the validation years.
"""

from collections.abc import Iterator

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.grid import LOOKBACK
from forecasting.features.days import Days
from forecasting.features.shift import Shift
from forecasting.pipeline.predictors import CurvePredictor

USUAL_ERRORS = 4.0
"""A shift is at least this many mean absolute errors of a day-ahead forecast."""
LEAST_SHARE = 0.07
"""It is also at least this share of the load."""
CONFIRMING_HOURS = 20
"""It has lasted this long, so through a night and a day."""
SMALL_SHARE, SMALL_CONFIRMING_HOURS = 0.15, 92
"""One under this share of the load must outlast a long weekend, for which a single large consumer may run."""
STEP_HOURS = 2
ABRUPT_SHARE = 0.6
"""The load moved by at least this share of it within STEP_HOURS."""
MIDNIGHT_SHARE = 0.3
"""A forecast can itself step at midnight, so there the readings alone must show this share of it."""
STEADY_RANGE = 0.65, 1.45
"""Each quarter of a day since shows between these shares of it."""
FADED_SHARE = 0.3
"""One that has dwindled to this share, with no step back, was the drift of the forecast."""
EXPLAINED_SHARE = 0.6
"""It accounts for at least this share of the absolute error."""
RATIO_RANGE = 0.1, 10.0
"""Beyond it lies a dead meter or a slip of units, which has a warning of its own."""
SOLAR_CORRELATION = 0.85
COMPARED_DAYS = 7
SCREENING_DAYS = 3
"""A suspicion that this many days do not bear out is followed no further."""


def suspected_rows(days: Days, rows: Ints, errors: Floats, usual: Floats) -> Ints:
    """Of consecutive rows, those whose errors step or follow the sun. All three are in the load's unit.

    ``errors`` is (rows, slots) with NaN for gaps, and ``usual`` has each row's usual mean absolute error.
    """
    errors, width = np.nan_to_num(errors), STEP_HOURS * errors.shape[1] // 24
    large = np.abs(errors).max(axis=1) > USUAL_ERRORS * usual
    if not large.any():
        return rows[:0]
    least = ABRUPT_SHARE * np.maximum(USUAL_ERRORS * usual, LEAST_SHARE * np.abs(days.load[rows]).mean(axis=1))
    steps = np.abs(_steps(errors.ravel(), width)).reshape(errors.shape).max(axis=1) > least
    # A shift still stands at the end of its first day, where a ratio shows only as far as there is load.
    load = np.abs(days.load[rows])
    late_share = np.minimum(load[:, -width:].mean(axis=1) / (load.mean(axis=1) + 1e-300), 1)
    late = np.maximum(np.abs(errors[:, -width:].mean(axis=1)), np.abs(errors[:, -1]))
    steps &= (late > least * late_share) | ~days.measured[rows, -width:].all(axis=1)
    sun = np.broadcast_to(days.sun, days.load.shape)[rows]
    along = np.abs((errors * sun).sum(axis=1))
    sunny = along > SOLAR_CORRELATION * np.sqrt((errors**2).sum(axis=1) * (sun**2).sum(axis=1))
    return rows[large & (steps | (sunny & (np.abs(errors).mean(axis=1) > least)))]


def first_shift(predictor: CurvePredictor, days: Days, rows: Ints, usual: Floats, origin: int) -> Shift | None:
    """The shift that began on the earliest of these rows, if one did. The arguments are those of ``examined``."""
    return next(filter(None, examined(predictor, days, rows, usual, origin).values()), None)


def examined(predictor: CurvePredictor, days: Days, rows: Ints, usual: Floats, origin: int) -> dict[int, Shift | None]:
    """The shift that began on each of these rows, if one did. The load is known up to the position ``origin``.

    A row is left out if it is too recent to judge, or if its first ``SCREENING_DAYS`` rule a shift out for good.
    ``usual`` has each row's usual mean absolute error. The rows are forecast together, since a noisy load has many.
    """
    slots = days.load.shape[1]
    counts = np.minimum(origin - rows * slots, COMPARED_DAYS * slots)
    possible = (rows >= LOOKBACK) & (counts >= CONFIRMING_HOURS * slots // 24)
    rows, counts, usual = rows[possible], counts[possible], usual[possible]
    if not len(rows):
        return {}
    # Estimated sunshine says nothing of a solar farm.
    load, sun = days.target.ravel(), np.broadcast_to(days.sun * days.weather_known[:, None], days.load.shape).ravel()
    expected = np.empty((len(rows), COMPARED_DAYS * slots))

    def best(index: int, count: int, small_hours: int = SMALL_CONFIRMING_HOURS) -> Shift | None:
        row, unshifted = int(rows[index]), expected[index, :count]
        span = slice(row * slots, row * slots + count)
        misses = load[span] - unshifted
        found = _candidates(days.first_day + row, misses, unshifted, sun[span], slots, usual[index], small_hours)
        found = (pair for pair in found if _shows_in_readings(pair[0], days, row))
        return min(found, key=lambda pair: pair[1], default=(None,))[0]

    samples, rolling, standing = days.samples(rows), np.arange(len(rows)), np.ones(len(rows), bool)
    for day in range(1, COMPARED_DAYS + 1):
        curves = predictor.curves(samples)
        expected[rolling, (day - 1) * slots : day * slots] = curves
        if day == SCREENING_DAYS:
            standing = np.array(
                [best(index, min(count, day * slots), 0) is not None for index, count in enumerate(counts)]
            )
        going_on = standing[rolling] & (counts[rolling] > day * slots)
        if not going_on.any():
            break
        samples, rolling = samples.following(curves).select(going_on), rolling[going_on]
    return {int(rows[index]): best(index, counts[index]) for index in np.flatnonzero(standing).tolist()}


def _candidates(
    day: int, misses: Floats, expected: Floats, sun: Floats, slots: int, usual: float, small_hours: int
) -> Iterator[tuple[Shift, float]]:
    """Each form of shift that fits, with the share of the error that it leaves. A small one lasted ``small_hours``."""
    known = ~np.isnan(misses)
    misses, level = np.nan_to_num(misses), float(np.abs(expected).mean())
    # An offset must fit clearly better than a ratio, since most of a load's effects scale with it.
    for form, term, handicap in (
        ("ratio", expected, 1.0),
        ("offset", np.ones(len(misses)), 1.25),
        ("solar", -sun, 1.0),
    ):
        term = term * known
        start = _best_start(misses[: 2 * slots], term[: 2 * slots], slots)
        end = _steady_until(misses, term, start, slots, whole_days=form == "solar")
        if end - start < CONFIRMING_HOURS * slots // 24 or known[start:end].mean() < 0.5:
            continue
        size = _factor(misses[start:end], term[start:end])
        effect = size * term[start:end]
        left = _left_by(term[start:end], misses[start:end])
        is_large = np.abs(effect).mean() > max(USUAL_ERRORS * usual, LEAST_SHARE * level)
        if not is_large or left > 1 - EXPLAINED_SHARE:
            continue
        if form == "solar":
            # A solar farm shines on days off too, and follows the clouds, as a building that has emptied does not.
            occupancy = (expected - expected[:slots].min()) * known
            is_real = end == len(misses) and left < _left_by(occupancy[start:], misses[start:])
        else:
            is_small = np.abs(effect).mean() < SMALL_SHARE * level
            has_lasted = not is_small or end - start >= small_hours * slots // 24
            is_real = has_lasted and _is_abrupt(misses, size * term, start, slots)
        shift = Shift(day, start, 1 + size * (form == "ratio"), size * (form == "offset"), size * (form == "solar"))
        if is_real and RATIO_RANGE[0] <= shift.ratio <= RATIO_RANGE[1]:
            yield shift, left * handicap


def _is_abrupt(misses: Floats, effect: Floats, start: int, slots: int) -> bool:
    """Whether the effect came with a step, and either still stands or went with a step that lasted."""
    width = STEP_HOURS * slots // 24
    steps = _steps(misses, width) / (effect[start : start + width].mean() or np.inf)
    if steps[start] < ABRUPT_SHARE:
        return False
    if not effect[-slots:].any() or _factor(misses[-slots:], effect[-slots:]) >= FADED_SHARE:
        return True
    lasting = _steps(misses, slots) / (effect[start : start + slots].mean() or np.inf)
    return bool(np.maximum(steps, lasting)[start:-width].min() < -ABRUPT_SHARE)


def _shows_in_readings(shift: Shift, days: Days, row: int) -> bool:
    """Whether the load stepped as the shift says, beyond its usual step at that time on the last seven days."""
    slots, load = days.load.shape[1], days.load.ravel()
    width, at = STEP_HOURS * slots // 24, row * slots + shift.slot
    if shift.solar or shift.slot >= width or not days.measured.ravel()[at - width : at + width].all():
        return True
    places = (at - slots * np.arange(8))[:, None] + np.arange(width)
    before, after = load[places - width].mean(axis=1), load[places].mean(axis=1)
    step = after[0] - before[0] - np.median(after[1:] - before[1:])
    effect = after[0] - (after[0] - shift.offset) / shift.ratio
    return bool(step * effect >= MIDNIGHT_SHARE * effect**2)


def _best_start(misses: Floats, term: Floats, slots: int) -> int:
    """The slot of the first day from which a multiple of the term removes the most squared error."""
    along, squares = (np.cumsum(each[::-1])[::-1][:slots] for each in (misses * term, term * term))
    return int(np.argmax(along**2 / np.maximum(squares, 1e-300)))


def _steady_until(misses: Floats, term: Floats, start: int, slots: int, whole_days: bool) -> int:
    """The end of the stretch that keeps the first day's multiple of the term. 0 if that ended within two days."""
    first_day = slice(start, start + slots)
    size, width = _factor(misses[first_day], term[first_day]), slots if whole_days else slots // 4
    weight = np.square(term[first_day]).sum() * width / slots
    # The last stretch overlaps the one before, so that it shows whether the shift still stands.
    for at in [*range(start, len(misses) - width, width), max(len(misses) - width, start)]:
        part = slice(at, at + width)
        if np.square(term[part]).sum() < 0.1 * weight:
            continue
        share = _factor(misses[part], term[part]) / size if size else 0
        # Sunshine at a station says only roughly how much a solar farm gets.
        low, high = (STEADY_RANGE[0] / 2, STEADY_RANGE[1] * 2) if whole_days else STEADY_RANGE
        if not low < share < high:
            return at if at - start >= 2 * slots else 0
    return len(misses)


def _left_by(term: Floats, misses: Floats) -> float:
    """The share of the absolute error that the best multiple of the term leaves."""
    return float(np.abs(misses - _factor(misses, term) * term).sum() / max(np.abs(misses).sum(), 1e-300))


def _factor(misses: Floats, term: Floats) -> float:
    return float(misses @ term / max(float(term @ term), 1e-300))


def _steps(line: Floats, width: int) -> Floats:
    """At each place, the mean of the next ``width`` values less that of the last. Beyond either end they are 0."""
    sums = np.cumsum(np.concatenate([np.zeros(width + 1), line, np.zeros(width)]))
    return (sums[2 * width :] - 2 * sums[width:-width] + sums[: -2 * width])[: len(line)] / width
