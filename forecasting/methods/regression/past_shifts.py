"""Brings a history to its present level before training, where the load shifted for good within it."""

from dataclasses import replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.features.days import Days
from forecasting.features.shift import Shift, at_first_level, at_last_level
from forecasting.methods.regression.training import TrainingSet, fit_base_regression
from forecasting.pipeline.shift_detection import first_shift, suspected_rows

COMPARED_DAYS = 28
LEAST_STEP = 0.15
"""A day is examined if the four weeks after it differ from those before by this share. A smaller shift harms little."""
ABRUPT_SHARE, ABRUPT_DAYS = 0.6, 3
"""And if this share of that step came within these few days, as no change of season does."""
UNDONE_SHARE = 0.5
"""A shift that a later step takes back by this share, or that takes back an earlier one, is a habit such as a break."""
MOST_SHIFTS = 3
"""A load that shifts more often than this is learnt as it is."""


def at_present_level(days: Days) -> Days:
    """The limits here were set by judgement."""
    steps = _lasting_steps(days)
    if not len(steps):
        return days
    training = TrainingSet.of(days, {"half_life_years": 4.0})
    regression, by_fold = fit_base_regression(training)
    errors = days.target - days.spread(training.context.to_load(training.held_out(by_fold)))
    daily = np.abs(np.nan_to_num(errors)).mean(axis=1)
    shifts: list[Shift] = []
    for step in steps.tolist():
        usual = np.full(2 * ABRUPT_DAYS + 1, 1.15 * np.median(daily[max(step - 2 * COMPARED_DAYS, 0) : step]))
        rows = np.arange(step - ABRUPT_DAYS, min(step + ABRUPT_DAYS + 1, len(days)))
        steady = days.with_load(at_first_level(shifts, days.load, days.sun, days.first_day))
        scaled = usual[0] / np.prod([each.ratio for each in shifts])
        suspected = suspected_rows(days, rows, errors[rows], usual[: len(rows)])
        if shift := first_shift(regression, steady, suspected, np.full(len(suspected), scaled), days.load.size):
            shifts.append(shift)
    return replace(days, load=at_last_level(shifts, days.load, days.sun, days.first_day), shifts=tuple(shifts))


def _lasting_steps(days: Days) -> Ints:
    """The rows near which the daily mean steps, abruptly and for good."""
    means = days.load.mean(axis=1)
    rows = np.arange(COMPARED_DAYS, len(days) - 1)
    if not len(rows):
        return rows
    long_before, long_after = _medians(means, COMPARED_DAYS)
    # Against the week before, so that weekends are no steps.
    short_after = _medians(np.append(np.zeros(7), means[7:] - means[:-7]), ABRUPT_DAYS)[1]
    step = (long_after - long_before)[rows]
    large = np.abs(step) > LEAST_STEP * np.abs(long_before[rows]) + 1e-300
    abrupt = large & (short_after[rows] * np.sign(step) > ABRUPT_SHARE * np.abs(step))
    # Of each run of such days, the one with the largest change from the day and the week before.
    change = np.diff(means, prepend=means[0])
    sharpness = np.minimum(change[rows] * np.sign(step), (change - np.roll(change, 7))[rows] * np.sign(step))
    runs = np.split(np.flatnonzero(abrupt), np.flatnonzero(np.diff(np.flatnonzero(abrupt)) > 7) + 1)
    found = np.array([run[np.argmax(sharpness[run])] for run in runs if len(run)], int)
    found = found[sharpness[found] > 0.25 * np.abs(step[found])]
    lasting = [at for at in found if not (-step[found] / step[at] > UNDONE_SHARE).any()]
    return rows[lasting] if len(lasting) <= MOST_SHIFTS else rows[:0]


def _medians(values: Floats, width: int) -> tuple[Floats, Floats]:
    """For each place, the median of up to ``width`` values before it, and that of those from it on."""
    padded = np.pad(values, width, mode="symmetric")
    medians = np.median(np.lib.stride_tricks.sliding_window_view(padded, width), axis=1)
    after = medians[width : width + len(values)].copy()
    after[-width:] = [np.median(values[at:]) for at in range(len(values) - width, len(values))]
    return medians[: len(values)], after
