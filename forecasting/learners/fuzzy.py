"""Triangular membership functions, and the way back from their grades to a number."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats

K = 0.8
"""Training data fills this share of the unit interval, which leaves room for values beyond it.

The value is that of the neuro-fuzzy paper, section 3.1, which ``methods.daily.neuro_fuzzy`` cites.
"""


@dataclass(frozen=True)
class Range:
    """Scales a variable so that its training values run from 0.1 to 0.9 (the neuro-fuzzy paper, section 3.1)."""

    low: float
    span: float

    @classmethod
    def of(cls, values: Floats) -> "Range":
        return cls(float(values.min()), max(float(np.ptp(values)), 1e-6 * float(np.abs(values).max())) or 1e-12)

    def scaled(self, values: Floats) -> Floats:
        return K * (values - self.low) / self.span + (1 - K) / 2

    def unscaled(self, scaled: Floats) -> Floats:
        return self.low + (scaled - (1 - K) / 2) * self.span / K


def fuzzify(scaled: Floats, count: int) -> Floats:
    """(..., count): grades of triangles whose tips are spread evenly from 0 to 1. They add up to 1."""
    distance = np.abs(np.clip(scaled, 0, 1)[..., None] - np.linspace(0, 1, count))
    return np.maximum(1 - (count - 1) * distance, 0)


def defuzzify(grades: Floats) -> Floats:
    """The centroid (section 2.2). The triangles have equal areas, so those cancel."""
    return grades @ np.linspace(0, 1, grades.shape[-1]) / grades.sum(axis=-1)
