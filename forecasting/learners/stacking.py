"""Online stacking: moves a forecast towards simple forecasts from recent days, as far as those have lately done better.

While a load keeps its habits the weights stay near zero. When its shape changes, as when a building empties, they rise
within days. The constants were chosen on the validation years, and on copies of those with a synthetic change.
"""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints

PERIODS = 6
"""The parts of the day that have weights of their own. Each also learns from the mean of all."""
HALF_LIFE_DAYS = 10
OTHER_DAY_TYPE = 0.4
"""How much a day off counts for the weights of a working day, and the reverse."""
PENALTY = 12.0
"""In days' worth of usual errors."""
MEMORY_DAYS = 28
FEWEST_DAYS = 7


@dataclass(frozen=True)
class Stack:
    """What consecutive completed days have shown. Loads are on the load's scale."""

    days: Ints
    off: Bools
    load: Floats
    errors: Floats
    """(days, slots), of the forecasts before stacking; 0 where there is none."""
    moments: Floats
    """(days, periods, terms, terms + 1): each day's share of the normal equations."""
    usual: float
    """The mean absolute error in training."""

    @classmethod
    def of(cls, days: Ints, off: Bools, load: Floats, errors: Floats, usual: float) -> tuple["Stack", Floats]:
        """The stack, and (days, slots) of what the days before each would have added to its forecast.

        ``errors`` has NaN where a day was not forecast or not measured.
        """
        known, errors = ~np.isnan(errors), np.nan_to_num(errors)
        if first := int(known.any(axis=1).argmax()):
            # The load before a new series began is only filled in, and is no guide to the days after.
            stack, added = cls.of(
                days[first:], off[first:], load[first:], np.where(known, errors, np.nan)[first:], usual
            )
            return stack, np.pad(added, ((first, 0), (0, 0)))
        known[:FEWEST_DAYS] = False
        terms = _terms(days, off, load - errors, days, off, load, errors) * known[..., None]
        # Weighted by one over the error, least squares comes near to least absolute error.
        floor = 0.5 * np.minimum(usual, np.abs(errors).mean(axis=1, keepdims=True)) + 1e-3 * usual
        weighted = _by_period(terms / np.maximum(np.abs(errors), floor)[..., None])
        both = _by_period(np.concatenate([terms, errors[..., None]], axis=2))
        moments = weighted.swapaxes(2, 3) @ both / both.shape[2]
        stack = cls(days, off, load, errors, moments + moments.mean(axis=1, keepdims=True), usual)
        return stack, stack._combined(terms, days, off)

    def correction(self, days: Ints, off: Bools, forecasts: Floats, later: Floats, later_off: Bools) -> Floats:
        """(samples, slots), for samples of one day after these.

        ``later`` is (samples, days, slots): the load, itself forecast, of the days between.
        """
        between = days[0] - np.arange(later.shape[1], 0, -1)
        all_days, all_off = np.append(self.days, between), np.append(self.off, later_off)
        terms = [
            _terms(days[:1], off[:1], forecast[None], all_days, all_off, np.vstack([self.load, own]), self.errors)
            for forecast, own in zip(forecasts, later, strict=True)
        ]
        return self._combined(np.concatenate(terms), days, off)

    def _combined(self, terms: Floats, days: Ints, off: Bools) -> Floats:
        back = np.minimum(days, self.days[-1] + 1)[:, None] - self.days
        age = (back > 0) * 0.5 ** (np.abs(back) / HALF_LIFE_DAYS)
        moments = np.tensordot(age * np.where(off[:, None] == self.off, 1, OTHER_DAY_TYPE), self.moments, 1)
        sizes = np.abs(self.errors).mean(axis=1)
        # Days without a forecast, as in an outage, must not pass for days without error.
        recent = age @ sizes / np.maximum(age @ (sizes > 0), 1e-9)
        penalty = PENALTY * np.clip(recent, 1e-3 * self.usual, self.usual)
        identity = np.eye(terms.shape[2])
        left, right = moments[..., :-1] + penalty[:, None, None, None] * identity, moments[..., -1:]
        weights = np.linalg.solve(left, right)
        # No weight may be negative: those that are get a penalty that holds them at zero, and the rest are refitted.
        left = left + 1e6 * self.usual * (weights < 0) * identity
        weights = np.maximum(np.linalg.solve(left, right), 0)
        return (_by_period(terms) @ weights).reshape(terms.shape[:2])


def _by_period(values: Floats) -> Floats:
    return values.reshape(len(values), PERIODS, -1, values.shape[2])


def _terms(
    days: Ints, off: Bools, forecasts: Floats, past_days: Ints, past_off: Bools, load: Floats, errors: Floats
) -> Floats:
    """(days, slots, terms): how far each simple forecast lies from the model's. Each reads only earlier days of the
    same type, working or off. ``errors`` may end before ``load`` does.
    """
    back = days[:, None] - past_days
    similar = (off[:, None] == past_off) & (back > 0) & (back <= MEMORY_DAYS)
    rank = np.cumsum(similar[:, ::-1], axis=1)[:, ::-1]
    latest_first, counts = np.argsort(np.where(similar, rank, len(past_days) + 1), axis=1), similar.sum(axis=1)

    def median(most: int) -> Floats:
        taken = np.minimum(counts, most)
        rows = latest_first[:, :most]
        ordered = np.sort(np.where((np.arange(rows.shape[1]) < taken[:, None])[..., None], load[rows], np.inf), axis=1)
        low, high = (ordered[np.arange(len(days)), place] for place in ((taken - 1) // 2, taken // 2))
        return np.where(taken[:, None] > 0, (low + high) / 2 - forecasts, 0)

    def mean(values: Floats, weights: Floats) -> Floats:
        weights = weights[:, : len(values)]
        return weights @ values / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)

    weekly = similar & (back % 7 == 0)
    same_weekday = (mean(load, weekly * 0.5 ** (np.abs(back) / 14)) - forecasts) * weekly.any(axis=1, keepdims=True)
    biases = [mean(errors, similar * 0.5 ** (rank / half_life)) for half_life in (1, 5)]
    return np.stack([median(1), median(3), median(15), same_weekday, *biases], axis=2)
