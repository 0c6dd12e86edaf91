"""The issue-time adjustment.

A forecast issued in the morning reads a day that is not over, whose rest is itself a forecast. It should lean on that
day's load less than it would on readings.
"""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.scale import LoadScale
from forecasting.features.context import FeatureContext
from forecasting.features.days import Days, Samples
from forecasting.learners.ridge import Ridge, Table
from forecasting.methods.regression.training import TrainingSet, fit_base_regression
from forecasting.pipeline.correction import Correction

UNSEEN_AT_NINE = 15 / 24
"""The share of the day that is still to come at 09:00, when most forecasts for tomorrow are issued."""
SHRINKAGE = 0.5
"""The share of the change in the weights that is applied: an even mix of the recursive and the direct model."""


@dataclass(frozen=True)
class IssueTimeAdjustment:
    """The change in the base regression's weights when it is trained on what is known of the day before at 09:00."""

    intercepts: Floats
    weights: Floats

    @classmethod
    def fit(cls, days: Days, training: TrainingSet, recursive: Ridge, held_out: Floats) -> "IssueTimeAdjustment":
        """``held_out`` is (days, slots) of out-of-sample forecasts from midnight, with NaN on other days."""
        preprocessing, samples = training.context.preprocessing, training.context.samples
        before = _as_of_morning(days, LoadScale.fit(days.target), held_out)[samples.rows - 1]
        mornings = replace(samples, past=np.concatenate([samples.past[:, :-1], before[:, None]], axis=1))
        direct = fit_base_regression(training.on(FeatureContext(preprocessing, mornings)))[0].ridge
        return cls(
            SHRINKAGE * (direct.intercepts - recursive.intercepts), SHRINKAGE * (direct.weights - recursive.weights)
        )

    def of(self, samples: Samples, table: Table) -> Floats:
        """(samples, slots), to add to the departures."""
        return min(samples.unseen / UNSEEN_AT_NINE, 1) * (self.intercepts + table.times(self.weights))


def _as_of_morning(days: Days, scale: LoadScale, held_out: Floats) -> Floats:
    """(days, slots): the load up to 09:00, then what was to be expected of the rest."""
    forecasts, elapsed = scale.forward(held_out), round((1 - UNSEEN_AT_NINE) * held_out.shape[1])
    errors = np.nan_to_num(scale.forward(days.load) - forecasts)
    correction = Correction.fit(errors, days.measured & np.isfinite(held_out))
    rest = scale.back(forecasts[:, elapsed:] + correction.rest_of_day(errors[:, :elapsed], correction.expected(errors)))
    return np.hstack([days.load[:, :elapsed], np.where(np.isnan(rest), days.load[:, elapsed:], rest)])
