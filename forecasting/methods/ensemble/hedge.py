"""A forecast that follows a day not yet over should lean on that day's load less than on readings."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.arrays import Floats
from forecasting.days import Cases, Days
from forecasting.engines.correction import Correction
from forecasting.features.basis import Basis
from forecasting.features.scale import LoadScale
from forecasting.learners.ridge import Ridge, Table
from forecasting.methods.regression import TrainingSet, fit_backbone

_UNSEEN = 15 / 24
"""The share of the day that is still to come at 09:00, when most forecasts for tomorrow are issued."""
_TRUST = 0.5


@dataclass(frozen=True)
class Hedge:
    """The change in the backbone's weights when it is trained on what a morning's forecast knows of the day before."""

    intercepts: Floats
    weights: Floats

    @classmethod
    def fit(cls, days: Days, training: TrainingSet, backbone: Ridge, held_out: Floats) -> "Hedge":
        """``held_out`` is (days, slots) of out-of-sample forecasts from midnight, with NaN on other days."""
        design, cases = training.basis.design, training.basis.cases
        before = _as_of_morning(days, design.scale, held_out)[cases.rows - 1]
        mornings = replace(cases, past=np.concatenate([cases.past[:, :-1], before[:, None]], axis=1))
        direct = fit_backbone(training.on(Basis(design, mornings)))[0].ridge
        return cls(_TRUST * (direct.intercepts - backbone.intercepts), _TRUST * (direct.weights - backbone.weights))

    def of(self, cases: Cases, table: Table) -> Floats:
        """(cases, slots), to add to the departures."""
        return min(cases.unseen / _UNSEEN, 1) * (self.intercepts + table.times(self.weights))


def _as_of_morning(days: Days, scale: LoadScale, held_out: Floats) -> Floats:
    """(days, slots): the load up to 09:00, then what was to be expected of the rest."""
    forecasts, gone = scale.forward(held_out), round((1 - _UNSEEN) * held_out.shape[1])
    errors = np.nan_to_num(scale.forward(days.load) - forecasts)
    correction = Correction.fit(errors, days.measured & np.isfinite(held_out))
    rest = scale.back(forecasts[:, gone:] + correction.rest_of_day(errors[:, :gone], correction.expected(errors)))
    return np.hstack([days.load[:, :gone], np.where(np.isnan(rest), days.load[:, gone:], rest)])
