"""A forecast that follows a day not yet over should lean on that day's load less than on readings."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.scale import LoadScale
from forecasting.features.context import FeatureContext
from forecasting.features.days import Days, Samples
from forecasting.learners.ridge import Ridge, Table
from forecasting.methods.regression.method import TrainingSet, fit_base_regression
from forecasting.pipeline.correction import Correction

_UNSEEN = 15 / 24
"""The share of the day that is still to come at 09:00, when most forecasts for tomorrow are issued."""
_TRUST = 0.5


@dataclass(frozen=True)
class IssueTimeAdjustment:
    """The change in the backbone's weights when it is trained on what a morning's forecast knows of the day before."""

    intercepts: Floats
    weights: Floats

    @classmethod
    def fit(cls, days: Days, training: TrainingSet, backbone: Ridge, held_out: Floats) -> "IssueTimeAdjustment":
        """``held_out`` is (days, slots) of out-of-sample forecasts from midnight, with NaN on other days."""
        design, samples = training.context.design, training.context.samples
        before = _as_of_morning(days, design.scale, held_out)[samples.rows - 1]
        mornings = replace(samples, past=np.concatenate([samples.past[:, :-1], before[:, None]], axis=1))
        direct = fit_base_regression(training.on(FeatureContext(design, mornings)))[0].ridge
        return cls(_TRUST * (direct.intercepts - backbone.intercepts), _TRUST * (direct.weights - backbone.weights))

    def of(self, samples: Samples, table: Table) -> Floats:
        """(samples, slots), to add to the departures."""
        return min(samples.unseen / _UNSEEN, 1) * (self.intercepts + table.times(self.weights))


def _as_of_morning(days: Days, scale: LoadScale, held_out: Floats) -> Floats:
    """(days, slots): the load up to 09:00, then what was to be expected of the rest."""
    forecasts, elapsed = scale.forward(held_out), round((1 - _UNSEEN) * held_out.shape[1])
    errors = np.nan_to_num(scale.forward(days.load) - forecasts)
    correction = Correction.fit(errors, days.measured & np.isfinite(held_out))
    rest = scale.back(forecasts[:, elapsed:] + correction.rest_of_day(errors[:, :elapsed], correction.expected(errors)))
    return np.hstack([days.load[:, :elapsed], np.where(np.isnan(rest), days.load[:, elapsed:], rest)])
