import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from forecasting.learners.fuzzy import Range, defuzzify, fuzzify


def test_the_papers_example_of_fuzzification():
    assert fuzzify(np.array(0.2), 3) == pytest.approx([0.6, 0.4, 0.0])


@given(st.floats(-1, 2), st.sampled_from([3, 5]))
def test_the_centroid_undoes_fuzzification_within_the_range(value, count):
    grades = fuzzify(np.array([value]), count)
    assert grades.sum() == pytest.approx(1) and grades.min() >= 0
    assert defuzzify(grades)[0] == pytest.approx(np.clip(value, 0, 1), abs=1e-12)


def test_training_values_fill_the_middle_eight_tenths():
    values = np.array([-10.0, 0, 30])
    assert Range.of(values).scaled(values) == pytest.approx([0.1, 0.3, 0.9])
    assert Range.of(values).unscaled(np.array([0.1, 0.3, 0.9])) == pytest.approx(values)
    assert Range.of(np.zeros(3)).scaled(np.zeros(1)) == pytest.approx([0.1])
