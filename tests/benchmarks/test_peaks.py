import numpy as np
import pytest

from benchmarks.peaks import brier_skill, reliability


def test_probabilities_are_scored_against_an_equal_chance_for_each_day():
    months = np.array([[0.8, 1, 0.25], [0.2, 0, 0.25], [0, 0, 0.25], [0, 0, 0.25]])
    assert brier_skill(months) == pytest.approx(1 - 0.08 / 0.75)
    assert reliability(months) == [
        ["0% to 1%", "2", "0.0", "0"],
        ["10% to 30%", "1", "0.2", "0"],
        ["60% to 100%", "1", "0.8", "1"],
    ]
