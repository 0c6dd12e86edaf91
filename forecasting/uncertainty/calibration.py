"""What a predictor's out-of-sample errors say about its errors to come."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.scale import LoadScale
from forecasting.core.smoothing import neighbours
from forecasting.features.days import AVERAGE, PEAK, Days, Samples
from forecasting.uncertainty.band import Band
from forecasting.uncertainty.distribution import Distribution
from forecasting.uncertainty.leads import Leads
from forecasting.uncertainty.scale_model import ScaleCovariates, ScaleModel, drift, volatility, weekday_drift

_MOST_PATHS = 300
_TOTALS_MARGIN = 1.04
"""The paths are tested on the very days that they come from, which flatters them."""
_BAND = np.array([0.05, 0.95])
_LARGEST_LOG_ERROR = 0.25
"""Several factors can pile up under strange weather, and on this scale the tails would then run to any height."""


@dataclass(frozen=True)
class Residuals:
    """Out-of-sample errors on consecutive days, on the load's scale."""

    days: Days
    rows: Ints
    errors: Floats
    """(days, slots), of forecasts from midnight; 0 where there is none."""
    valid: Bools
    """Where they are errors against real readings."""
    innovations: Callable[[Floats], Floats]
    """Turns them into those of corrected forecasts for one interval ahead."""

    @cached_property
    def samples(self) -> Samples:
        return self.days.samples(self.rows)

    @property
    def events(self) -> Floats:
        return np.max([np.zeros(self.valid.shape), *(cover[self.rows] for cover in self.days.events.values())], axis=0)

    @cached_property
    def day(self) -> Floats:
        """With NaN for gaps."""
        return np.where(self.valid, self.errors, np.nan)

    @cached_property
    def step(self) -> Floats:
        """Likewise, one interval ahead. An interval that follows a gap was further from a reading than that."""
        follows = self.valid & np.roll(self.valid.ravel(), 1).reshape(self.valid.shape)
        return np.where(follows if follows.any() else self.valid, self.innovations(self.errors), np.nan)


@dataclass(frozen=True)
class Horizon:
    """How far each interval of a forecast lies from the last reading."""

    elapsed: int
    """The slots of the origin's day that were measured."""
    positions: Ints
    """Counted from that day's midnight."""
    blind_days: float
    """The days of lead that gaps before the origin are worth."""
    stepped: bool
    """Whether the method's own next-interval models make the forecast."""


@dataclass(frozen=True)
class Calibration:
    circumstances: ScaleCovariates
    day_size: ScaleModel
    step_size: ScaleModel
    day_shape: Distribution
    step_shape: Distribution
    leads: Leads
    day_paths: Floats
    later_paths: Floats
    """From two midnights earlier. They hang together more than day-ahead errors do."""
    days_off: Bools
    """Which of ``day_paths`` are from days off."""
    totals: Floats
    """(2, 2): for AVERAGE and PEAK, the shift and the stretch that make the paths' totals cover as they should."""
    stepper_factors: Floats | None
    """For a method with its own next-interval models: their errors against ``step_size``, by slot."""
    stepper_shape: Distribution | None

    @classmethod
    def fit(
        cls,
        evidence: Residuals,
        variables: tuple[str, ...],
        scale: LoadScale,
        forecasts: Floats,
        response: Floats,
        runs: tuple[Ints, Floats],
        stepper_errors: Floats | None,
    ) -> "Calibration":
        """``runs`` holds the first rows and the errors (runs, days, slots) of forecasts over several days."""
        circumstances = ScaleCovariates.fit(evidence.samples, variables)
        facts = circumstances.of(evidence.samples, evidence.events)
        day_size, step_size = ScaleModel.fit(evidence.day, facts), ScaleModel.fit(evidence.step, facts)
        day_base, step = day_size.of(facts), step_size.of(facts)
        day_drift = drift(evidence.day, day_base)[:-1]
        day = day_base * day_drift
        day = day * weekday_drift(evidence.day, day)
        step = step * drift(evidence.step, step)[:-1]
        step = step * volatility(evidence.step, step)[:-1].reshape(step.shape)
        # The sizes were fitted to these very errors, which flatters them the more the fewer they are.
        widen = 1 + 3 / max(np.isfinite(evidence.day).mean(axis=1).sum(), 3)

        firsts, rolled = runs
        ahead = firsts[:, None] + np.arange(rolled.shape[1])
        rolled, day_ahead = np.array([rolled, evidence.errors[ahead]]) / day_base[ahead] / day_drift[firsts, None]
        leads = Leads.fit(response, step_size.levels, rolled, day_ahead)
        standard = evidence.day / day
        known = np.isfinite(standard).mean(axis=1)
        whole = _spaced(np.flatnonzero(known >= min(0.9, np.median(known[known > 0]))), _MOST_PATHS)
        day_paths, days_off = _paths(standard[whole], widen), evidence.samples.calendar.day_off[whole]
        later = _paths(rolled[:, 2] / np.sqrt(leads.growth[2]), widen) if len(rolled) >= 40 else day_paths

        factors = shape = None
        if stepper_errors is not None:
            ratios, kernel = stepper_errors / step, neighbours(step.shape[1], 0.5)
            factors = (kernel @ np.nansum(np.abs(ratios), axis=0) + 1) / (kernel @ np.isfinite(ratios).sum(axis=0) + 1)
            shape = Distribution.of(ratios / factors).centred(widen)
        return cls(
            circumstances,
            day_size,
            step_size,
            Distribution.of(standard).centred(widen),
            Distribution.of(evidence.step / step).centred(widen),
            leads,
            day_paths,
            later,
            days_off,
            _fit_totals(scale, forecasts[whole], evidence.day[whole], day[whole], day_paths, days_off, widen),
            factors,
            shape,
        )

    def band(
        self, recent: Residuals, today: int, reach: Horizon, scale: LoadScale, load: Floats, weather: Floats | None
    ) -> Band:
        """``recent`` runs on to the last day of the forecast; its row ``today`` holds the origin."""
        facts = self.circumstances.of(recent.samples, recent.events)
        slots, near = recent.errors.shape[1], self.step_shape
        ahead, slot = np.divmod(reach.positions, slots)

        def drifted(errors: Floats, sizes: Floats) -> Floats:
            return sizes * drift(errors[:today], sizes[:today])[np.minimum(np.arange(len(sizes)), today)]

        def one_step() -> Floats:
            step = drifted(recent.step, self.step_size.of(facts))
            return step[today + ahead, slot] * volatility(recent.step, step)[today * slots + reach.elapsed]

        if reach.stepped and self.stepper_factors is not None and self.stepper_shape is not None:
            far, near, growth = (
                np.zeros(len(slot)),
                self.stepper_shape,
                self.leads.steps_ahead(reach.positions - reach.elapsed),
            )
            sizes = one_step() * self.stepper_factors[slot] * np.sqrt(growth)
        else:
            day, far = drifted(recent.day, self.day_size.of(facts)), np.ones(len(slot))
            day = (day * weekday_drift(recent.day, day))[today + ahead, slot]
            sizes = np.sqrt(self.leads.variance(day**2, reach.elapsed, ahead + reach.blind_days, slot))
            if reach.elapsed and (corrected := ahead == 0).any():
                far, step = np.where(corrected, self.leads.within_day(reach.elapsed, slot), 1), one_step()
                sizes = np.where(corrected, np.sqrt(step**2 + far * np.maximum(sizes**2 - step**2, 0)), sizes)
        sizes = np.minimum(sizes, _LARGEST_LOG_ERROR) if scale.logarithmic else sizes
        paths = self.day_paths[_alike(self.days_off, recent.samples.calendar.day_off[today + ahead[0]])]
        paths = self.later_paths if reach.positions.min() - reach.elapsed >= slots else paths
        return Band(scale, load, sizes, (near, self.day_shape), far, paths, slot, weather)

    def total(self, column: int, path_totals: Floats) -> Distribution:
        """The distribution of a day's AVERAGE or PEAK, from that of its paths."""
        found, (shift, stretch) = Distribution.of(path_totals), self.totals[column]
        centre = found.median + shift * float(np.ptp(found.quantiles(_BAND)))
        return Distribution(found.logits, centre + (found.values - found.median) * stretch)


def _alike(days_off: Bools, off: bool) -> Ints:
    """The paths of working days or of days off, whose errors hang together differently; all, if those are few."""
    chosen = np.flatnonzero(days_off == off)
    return chosen if len(chosen) >= 40 else np.arange(len(days_off))


def _spaced(rows: Ints, most: int) -> Ints:
    return rows[np.linspace(0, len(rows) - 1, min(most, len(rows))).round().astype(int)]


def _paths(standard: Floats, widen: float) -> Floats:
    # One wild day, laid on another day's larger sizes, would be a load that never was.
    return (np.nan_to_num(standard - np.nanmedian(standard)).clip(-8, 8) * widen).astype(np.float32)


def _fit_totals(
    scale: LoadScale, forecasts: Floats, errors: Floats, sizes: Floats, paths: Floats, days_off: Bools, widen: float
) -> Floats:
    """Compares each day's real totals with those of the paths laid on its forecast."""
    scaled, kinds = scale.forward(forecasts), [_alike(days_off, off) for off in (False, True)]
    some = paths[np.array([_spaced(kind, min(100, *map(len, kinds))) for kind in kinds])][days_off.astype(int)]
    real = scale.back(scaled + np.nan_to_num(errors))
    laid = scale.back(scaled[:, None].astype(np.float32) + sizes[:, None].astype(np.float32) * some)
    fitted, trust = np.empty((2, 2)), len(real) / (len(real) + 30)
    for column, total in ((AVERAGE, np.mean), (PEAK, np.max)):
        totals = total(laid, axis=2)
        low, middle, high = np.quantile(totals, [0.05, 0.5, 0.95], axis=1, method="weibull")
        deviation = high - low + 1e-6 * scale.unit
        shift = np.median((total(real, axis=1) - middle) / deviation)
        miss = total(real, axis=1) - middle - shift * deviation
        reach = np.where(miss > 0, high - middle, middle - low) + 1e-6 * scale.unit
        stretch = np.quantile(np.abs(miss) / reach, 0.9, method="weibull") * widen * _TOTALS_MARGIN
        fitted[column] = trust * shift, 1 + trust * (np.clip(stretch, 0.1, 3) - 1)
    return fitted
