"""What a predictor's out-of-sample errors say about its errors to come."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.scale import LoadScale
from forecasting.core.smoothing import neighbours
from forecasting.features.days import AVERAGE, PEAK
from forecasting.uncertainty.band import Band, RecentDays
from forecasting.uncertainty.covariates import Covariates, ScaleCovariates
from forecasting.uncertainty.day_total import DayTotal
from forecasting.uncertainty.distribution import Distribution
from forecasting.uncertainty.leads import Leads
from forecasting.uncertainty.paths import (
    FEWEST_PATHS,
    MOST_PATHS,
    RECENT_DAYS,
    as_paths,
    fit_totals,
    of_day_type,
    recent_stretch,
    simulated_days,
    spaced,
)
from forecasting.uncertainty.residuals import Residuals
from forecasting.uncertainty.scale_model import ScaleModel, drift, volatility, weekday_drift

LARGEST_LOG_ERROR = 0.25
"""Several factors can pile up under strange weather, and on this scale the tails would then run to any height."""
OVERFIT_DAYS = 3
"""The scale model is fitted to the very errors that it standardises, so bands are widened by this over their days."""
WHOLE_DAY = 0.9
"""The share of a day that must be measured for its totals to be known."""


@dataclass(frozen=True)
class Horizon:
    """How far each interval of a forecast lies from the last reading."""

    elapsed: int
    """The slots of the origin's day that were measured."""
    positions: Ints
    """Counted from that day's midnight."""
    missing_days: float
    """The days of lead time that gaps before the origin are worth."""
    stepped: bool
    """Whether the method's own next-interval models make the forecast."""


@dataclass(frozen=True)
class Calibration:
    covariates: ScaleCovariates
    day_scale: ScaleModel
    step_scale: ScaleModel
    day_shape: Distribution
    step_shape: Distribution
    """Of the standardised errors, a day ahead and one interval ahead."""
    leads: Leads
    day_paths: Floats
    later_paths: Floats
    """From two midnights earlier. They are more correlated over the day than day-ahead errors are."""
    days_off: Bools
    """Which of ``day_paths`` are from days off."""
    totals: Floats
    """From ``fit_totals``."""
    stepper_factors: Floats | None
    """For a method with its own next-interval models: their errors against ``step_scale``, by slot."""
    stepper_shape: Distribution | None
    adaptive: bool = False
    """Whether bands follow the recent days' totals and allow for unusual heat. Not in a file of format 1."""

    @classmethod
    def fit(
        cls,
        residuals: Residuals,
        variables: tuple[str, ...],
        scale: LoadScale,
        forecasts: Floats,
        response: Floats,
        runs: tuple[Ints, Floats],
        stepper_errors: Floats | None,
        unforeseen: Floats,
        floor: float,
    ) -> "Calibration":
        """``runs`` holds the first rows and the errors (runs, days, slots) of forecasts over several days.

        ``unforeseen`` is added to the day-ahead errors for their distribution, and not for their scale.
        """
        # The scale of each past error, as it would have been expected at the time.
        covariates = ScaleCovariates.fit(residuals.samples, residuals.events, variables)
        values = covariates.of(residuals.samples, residuals.events)
        day_scale, step_scale = ScaleModel.fit(residuals.day, values), ScaleModel.fit(residuals.step, values)
        day_base, step = day_scale.of(values), step_scale.of(values)
        day_drift = drift(residuals.day, day_base)[:-1]
        day = day_base * day_drift
        day = day * weekday_drift(residuals.day, day)
        step = step * drift(residuals.step, step)[:-1]
        step = step * volatility(residuals.step, step)[:-1].reshape(step.shape)
        widen = 1 + OVERFIT_DAYS / max(np.isfinite(residuals.day).mean(axis=1).sum(), OVERFIT_DAYS)

        # How errors grow with the lead time.
        firsts, rolled = runs
        ahead = firsts[:, None] + np.arange(rolled.shape[1])
        rolled, day_ahead = np.array([rolled, residuals.errors[ahead]]) / day_base[ahead] / day_drift[firsts, None]
        leads = Leads.fit(response, step_scale.levels, rolled, day_ahead)

        # Whole days of standardised errors.
        standard = (residuals.day + unforeseen) / day
        known = np.isfinite(standard).mean(axis=1)
        whole = spaced(np.flatnonzero(known >= min(WHOLE_DAY, np.median(known[known > 0]))), MOST_PATHS)
        day_paths, days_off = as_paths(standard[whole], widen), residuals.samples.calendar.day_off[whole]
        later = as_paths(rolled[:, 2] / np.sqrt(leads.growth[2]), widen) if len(rolled) >= FEWEST_PATHS else day_paths
        real = scale.back(scale.forward(forecasts[whole]) + np.nan_to_num(residuals.day[whole]))
        simulated = simulated_days(scale, forecasts[whole], day[whole], day_paths, days_off, days_off, floor)

        factors = shape = None
        if stepper_errors is not None:
            ratios, kernel = stepper_errors / step, neighbours(step.shape[1], 0.5)
            factors = (kernel @ np.nansum(np.abs(ratios), axis=0) + 1) / (kernel @ np.isfinite(ratios).sum(axis=0) + 1)
            shape = Distribution.of(ratios / factors).centred(widen)
        return cls(
            covariates,
            day_scale,
            step_scale,
            Distribution.of(standard).centred(widen),
            Distribution.of(residuals.step / step).centred(widen),
            leads,
            day_paths,
            later,
            days_off,
            fit_totals(real, forecasts[whole], simulated, scale, widen),
            factors,
            shape,
            adaptive=True,
        )

    def band(
        self, recent: Residuals, today: int, horizon: Horizon, scale: LoadScale, load: Floats, weather: Floats | None
    ) -> Band:
        """``recent`` runs on to the last day of the forecast; its row ``today`` holds the origin."""
        covariates = self.covariates.of(recent.samples, recent.events)
        slots, near = recent.errors.shape[1], self.step_shape
        (ahead, slot), past = np.divmod(horizon.positions, slots), None
        if horizon.stepped and self.stepper_factors is not None and self.stepper_shape is not None:
            far, near = np.zeros(len(slot)), self.stepper_shape
            growth = self.leads.steps_ahead(horizon.positions - horizon.elapsed)
            scales = self._one_step(recent, today, horizon, covariates) * self.stepper_factors[slot] * np.sqrt(growth)
        else:
            day, far = _drifted(recent.day, self.day_scale.of(covariates), today), np.ones(len(slot))
            day = day * weekday_drift(recent.day, day)
            past, day = RecentDays(recent, day[:today]), day[today + ahead, slot]
            scales = np.sqrt(self.leads.variance(day**2, horizon.elapsed, ahead + horizon.missing_days, slot))
            if horizon.elapsed and (corrected := ahead == 0).any():
                far = np.where(corrected, self.leads.within_day(horizon.elapsed, slot), 1)
                step = self._one_step(recent, today, horizon, covariates)
                scales = np.where(corrected, np.sqrt(step**2 + far * np.maximum(scales**2 - step**2, 0)), scales)
                # Before the origin, only a gap in today's readings is uncertain.
                scales = np.where(horizon.positions < horizon.elapsed, day, scales)
        paths = self.day_paths[of_day_type(self.days_off, recent.samples.calendar.day_off[today + ahead[0]])]
        paths = self.later_paths if horizon.positions.min() - horizon.elapsed >= slots else paths
        return Band(scale, load, _capped(scales, scale), (near, self.day_shape), far, paths, slot, weather, recent=past)

    def totals_for(self, band: Band) -> Floats:
        """``totals``, stretched by how well they have lately held."""
        if not self.adaptive or band.recent is None:
            return self.totals
        recent, scales, scale = band.recent.residuals, band.recent.scales, band.scale
        rows = np.arange(len(scales))[-RECENT_DAYS:]
        rows = rows[recent.valid[rows].mean(axis=1) >= WHOLE_DAY]
        real, off = recent.days.load[recent.rows[rows]], recent.samples.calendar.day_off[rows]
        forecasts = scale.back(scale.forward(real) - recent.errors[rows])
        scales = _capped(scales[rows], scale)
        simulated = simulated_days(scale, forecasts, scales, self.day_paths, self.days_off, off, band.floor)
        totals = self.totals.copy()
        stretch = recent_stretch(real, forecasts, simulated, len(band.recent.scales) - 1 - rows, self.totals, scale)
        # The recent errors are those under measured weather, and say nothing of the weather's part.
        weather = np.array([band.weather_share(np.mean), band.weather_share(np.max)])
        totals[:, 1] *= np.sqrt(weather + (1 - weather) * stretch**2)
        return totals

    def served_totals(self, residuals: Residuals, scale: LoadScale, forecasts: Floats, floor: float) -> Floats:
        """(days, 2): the AVERAGE and the PEAK that would be served from the forecasts of the last of these days."""
        scales = self.day_scale.of(self.covariates.of(residuals.samples, residuals.events))
        scales = scales * drift(residuals.day, scales)[:-1]
        scales = _capped(scales * weekday_drift(residuals.day, scales), scale)[-len(forecasts) :]
        off, found = residuals.samples.calendar.day_off[-len(forecasts) :], np.full((len(forecasts), 2), np.nan)
        days = simulated_days(scale, forecasts, scales, self.day_paths, self.days_off, off, floor)
        for day in np.flatnonzero(np.isfinite(forecasts).all(axis=1)).tolist():
            paths, curve = days[day], forecasts[day]
            found[day, AVERAGE] = DayTotal.of(paths.mean(axis=1), curve.mean(), self.totals[AVERAGE], floor).mean
            found[day, PEAK] = DayTotal.of(paths.max(axis=1), curve.max(), self.totals[PEAK], floor).median
        return found

    def _one_step(self, recent: Residuals, today: int, horizon: Horizon, covariates: Covariates) -> Floats:
        """The scale that each interval's error would have one interval ahead, at the volatility of the origin."""
        scales, slots = _drifted(recent.step, self.step_scale.of(covariates), today), recent.errors.shape[1]
        at_origin = volatility(recent.step, scales)[today * slots + horizon.elapsed]
        return scales.ravel()[today * slots + horizon.positions] * at_origin


def _capped(scales: Floats, scale: LoadScale) -> Floats:
    return np.minimum(scales, LARGEST_LOG_ERROR) if scale.logarithmic else scales


def _drifted(errors: Floats, scales: Floats, today: int) -> Floats:
    """The scales, each times the drift of the days before it. From ``today`` on, that is the latest drift."""
    return scales * drift(errors[:today], scales[:today])[np.minimum(np.arange(len(scales)), today)]
