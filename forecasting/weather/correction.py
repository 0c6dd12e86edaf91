"""Corrects weather forecasts from their own past errors: model output statistics (Glahn and Lowry, 1972).

The forecast origin is moved back a day at a time, and each of those origins gives a row: the forecast as it was known
then, hour by hour, and its errors since. For each hour of lead, a ridge regression forecasts the error from the
forecast's own course, the other stations' forecasts, the season and the latest errors. Unless it says otherwise, a
constant was chosen on the validation years.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from forecasting.core.arrays import Bools, Floats
from forecasting.core.clock import DAY, HOUR, YEAR
from forecasting.core.memo import fingerprint
from forecasting.core.smoothing import running_mean

BEFORE, AFTER = 24, 16
"""The hours that a row holds before its origin, and beyond the last that is corrected."""
PENALTY = 5.0
"""In days' worth, with every term in standard deviations of the variable."""
CONSTANT = 3.0
"""The constant term is this large, so that the penalty leaves a steady bias to it and not to the season."""
CONSENSUS = 3.0
"""The factor on the other stations' forecasts, which differ by little. Set by judgement."""
POOLING_HOURS = 1.0
"""Neighbouring leads share their days, by a Gaussian weight of this width."""
_POOLING_REACH = 4
"""Leads beyond the last that is wanted, whose days it shares."""
BIAS_HALF_LIFE_DAYS = 10
OUTLIER_FACTOR = 7
"""An error of more than this many mean absolute errors counts as this many, as from a run in the wrong unit."""
MOST_PRIOR_DAYS = 400
"""What training learnt counts for at most this many recent days."""
FOLDS, FOLD_RUN = 3, 4
"""Runs of this many days are dealt to the folds that measure the error which is left."""
SKILL_PRIOR_DAYS = 3
"""The correction is applied as far as it helped on held-out days, after this many imagined days on which it did not."""
ORIGIN_SPACING = 4
"""A correction is fitted for an origin every so many hours of the day."""
TRAINED_HOURS = 96


@dataclass(frozen=True)
class ForecastRows:
    """Each array is (days, BEFORE + hours + AFTER), with NaN for what is unknown. The last row is the present."""

    forecast: Floats
    consensus: Floats
    """The plain mean of all the stations' forecasts, whatever their weights. Their errors partly cancel."""
    measured: Floats
    origin: int
    """Of the last row: the start of the hour in its column BEFORE."""

    def last(self, days: int) -> "ForecastRows":
        return ForecastRows(self.forecast[-days:], self.consensus[-days:], self.measured[-days:], self.origin)


@dataclass(frozen=True)
class TrainedCorrection:
    """What training knows of one variable's forecasts."""

    centre: float
    spread: float
    """The variable's mean and standard deviation."""
    weights: Floats
    """(origins, hours, terms), for origins from 00:00 UTC on."""
    days: Floats
    """(origins, hours): how many days each was fitted on."""

    @classmethod
    def fit(cls, centre: float, spread: float, by_origin: list[ForecastRows]) -> "TrainedCorrection":
        """``by_origin`` is empty if no runs are stored."""
        weights, days = [], []
        for rows in by_origin:
            terms, errors, known = _scored(*_terms(rows, centre, spread))
            weights.append(_solved(_grams(terms, errors), np.ones(len(terms))))
            days.append(known.sum(axis=1))
        return cls(centre, spread, np.array(weights, np.float32), np.array(days, np.float32))

    @cached_property
    def fingerprint(self) -> bytes:
        return fingerprint(self.centre, self.spread, self.weights, self.days)

    def prior(self, origin: int, hours: int, terms: int) -> tuple[Floats, Floats]:
        """The weights and the days for the same hours of the day, from the nearest earlier origin that was fitted."""
        weights, days = np.zeros((hours, terms)), np.zeros(hours)
        if len(self.weights):
            index, later = divmod(origin % DAY // HOUR, ORIGIN_SPACING)
            stored = self.weights[index, later : later + hours]
            weights[: len(stored)], days[: len(stored)] = stored, self.days[index, later : later + hours]
        return weights, np.minimum(days, MOST_PRIOR_DAYS)

    def applied(self, rows: ForecastRows) -> Floats:
        """(days, hours): the forecasts of every row, corrected by what training learnt alone."""
        terms = _terms(rows, self.centre, self.spread)[0]
        weights, days = self.prior(rows.origin, len(terms), terms.shape[2])
        change = self.spread * (terms @ weights[..., None])[..., 0] * (days / (days + terms.shape[2]))[:, None]
        return rows.forecast[:, BEFORE : BEFORE + len(terms)] + change.T


@dataclass(frozen=True)
class Corrected:
    """For each hour from the origin."""

    change: Floats
    """What to add to the forecast."""
    residuals: Floats
    """(hours, days): the errors that the correction left on days that it had not seen. NaN where there are none."""
    forecast: Floats
    """As it was issued."""

    def latest_error(self, measured: Floats, hours_ahead: Floats, lasting_hours: float) -> tuple[float, Floats]:
        """The error that was left in the last of the ``measured`` hours, and the share of it to expect at each time."""
        errors = measured - (self.forecast + self.change)[: len(measured)]
        known = np.flatnonzero(~np.isnan(errors))
        past = np.abs(self.residuals[known[-1]]) if len(known) else np.empty(0)
        if not (days := np.count_nonzero(~np.isnan(past))):
            return 0.0, np.zeros(len(hours_ahead))
        limit, later = OUTLIER_FACTOR * np.nansum(past) / days, hours_ahead - known[-1]
        shares = days / (days + SKILL_PRIOR_DAYS) * np.exp(-np.abs(later) / lasting_hours)
        return float(np.clip(errors[known[-1]], -limit, limit)), shares


def corrected(rows: ForecastRows, trained: TrainedCorrection) -> Corrected:
    """The recent days move the weights away from those of training, or from zero if training saw no runs."""
    terms, errors = _terms(rows, trained.centre, trained.spread)
    present = terms[:, -1]
    terms, errors, known = _scored(terms, errors)
    weights, prior_days = trained.prior(rows.origin, len(terms), terms.shape[2])
    errors = errors - (terms @ weights[..., None])[..., 0]
    # The days of training are taken to have had the same spread of terms as these, so they just scale the Gram matrix.
    inflation = 1 + prior_days / np.maximum(known.sum(axis=1), 1)
    folds = np.arange(errors.shape[1])[::-1] // FOLD_RUN % FOLDS
    by_fold = [_grams(terms[:, folds == fold], errors[:, folds == fold]) for fold in range(FOLDS)]
    grams, held_out = np.sum(by_fold, axis=0), np.zeros(errors.shape)
    for fold, own in enumerate(by_fold):
        held_out[:, folds == fold] = (terms[:, folds == fold] @ _solved(grams - own, inflation)[..., None])[..., 0]
    skill = _skill(held_out, errors, known.sum(axis=1))
    weights = weights + skill[:, None] * _solved(grams, inflation)
    residuals = np.where(known, errors - skill[:, None] * held_out, np.nan)
    change = trained.spread * (present * weights).sum(axis=1)
    return Corrected(change, trained.spread * residuals, rows.forecast[-1, BEFORE : BEFORE + len(change)].copy())


def _scored(terms: Floats, errors: Floats) -> tuple[Floats, Floats, Bools]:
    """With zeros throughout where the error is unknown, and where it is known."""
    known = ~np.isnan(errors)
    return terms * known[..., None], np.nan_to_num(errors), known


def _terms(rows: ForecastRows, centre: float, spread: float) -> tuple[Floats, Floats]:
    """(hours, days, terms), of which none reads a measurement after its row's origin, and (hours, days) of errors."""
    forecast, measured = (rows.forecast - centre) / spread, (rows.measured - centre) / spread
    days, hours = len(forecast), forecast.shape[1] - BEFORE - AFTER + _POOLING_REACH
    errors = _without_outliers(measured - forecast)
    leads = np.arange(hours)
    value = forecast[:, BEFORE + leads]

    def latest(table: Floats) -> Floats:
        """For each lead, the newest entry at that lead which had been measured by the origin."""
        source = np.arange(days)[:, None] - leads // 24 - 1
        return np.where(source >= 0, table[np.maximum(source, 0), BEFORE + leads], np.nan)

    same_hour = measured[:, leads % 24]
    angle = 2 * np.pi * (rows.origin / DAY - np.arange(days)[::-1, None]) / YEAR
    terms = np.empty((17, days, hours))
    terms[0], terms[1] = CONSTANT, value
    terms[2], terms[3] = forecast[:, BEFORE - 3 + leads] - value, forecast[:, BEFORE + 3 + leads] - value
    terms[4] = _centred_daily_mean(forecast, hours) - value
    terms[5:9] = np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle)
    terms[9] = running_mean(latest(errors), BIAS_HALF_LIFE_DAYS, prior_weight=1)
    terms[10], terms[11] = _mean(errors[:, BEFORE - 3 : BEFORE]), _mean(errors[:, :BEFORE])
    terms[12], terms[13] = same_hour - value, running_mean(same_hour, BIAS_HALF_LIFE_DAYS) - value
    terms[14], others = latest(errors), CONSENSUS * (rows.consensus - rows.forecast) / spread
    terms[15], terms[16] = others[:, BEFORE + leads], _centred_daily_mean(others, hours)
    terms[np.isnan(terms)] = 0
    return terms.T.copy(), errors[:, BEFORE + leads].T


def _without_outliers(errors: Floats) -> Floats:
    """Judged by the hours before the origins, so that the limit does not depend on how far ahead is asked."""
    near = np.abs(errors[:, : BEFORE + AFTER])
    if np.isnan(near).all():
        return errors
    limit = OUTLIER_FACTOR * np.nanmean(near)
    return np.clip(errors, -limit, limit)


def _mean(values: Floats) -> Floats:
    """(days, 1), of the known entries."""
    return np.nansum(values, axis=1, keepdims=True) / np.maximum((~np.isnan(values)).sum(axis=1, keepdims=True), 1)


def _centred_daily_mean(forecast: Floats, hours: int) -> Floats:
    sums, counts = (np.cumsum(each, axis=1) for each in (np.nan_to_num(forecast), ~np.isnan(forecast)))
    low, high = (slice(BEFORE + shift, BEFORE + shift + hours) for shift in (-13, 11))
    return (sums[:, high] - sums[:, low]) / np.maximum(counts[:, high] - counts[:, low], 1)


def _grams(terms: Floats, errors: Floats) -> Floats:
    """(hours, terms, terms + 1): both sides of the normal equations, pooled over neighbouring leads."""
    grams = terms.transpose(0, 2, 1) @ np.concatenate([terms, errors[..., None]], axis=2)
    return (_pooling(len(grams)) @ grams.reshape(len(grams), -1)).reshape(grams.shape)


@lru_cache(maxsize=64)
def _pooling(hours: int) -> Floats:
    apart = np.arange(hours)[:, None] - np.arange(hours)
    return np.exp(-0.5 * (apart / POOLING_HOURS) ** 2) * (np.abs(apart) < _POOLING_REACH)


def _solved(grams: Floats, inflation: Floats) -> Floats:
    left = grams[..., :-1] * inflation[:, None, None] + PENALTY * np.eye(grams.shape[1])
    return np.linalg.solve(left, grams[..., -1:])[..., 0]


def _skill(held_out: Floats, errors: Floats, days: Floats) -> Floats:
    """(hours), from 0 to 1: the least-squares factor on the held-out corrections, over the 24 leads up to each."""
    hours = np.arange(len(errors))
    apart = hours[:, None] - hours
    window = (apart < 24) & (apart >= 0)
    agreement, size = window @ (held_out * errors).sum(axis=1), window @ (held_out**2).sum(axis=1)
    return np.clip(agreement / (size + 1e-12), 0, 1) * days / (days + SKILL_PRIOR_DAYS)
