import pytest

from forecasting.explanations.calculator import NAME, work_through
from forecasting.explanations.point import Equation


def test_each_equation_may_use_the_earlier_ones():
    equations = [Equation("X", "(L1 - 4)/2"), Equation("Y", "-X**2 + min(max(X, 0), 1e+00)")]
    assert work_through(equations, {"L1": 10, "kind": "holiday"}) == {"L1": 10, "X": 3, "Y": -8}


@pytest.mark.parametrize("expression", ["unknown + 1", "abs(1)", "'text'", "1 % 2"])
def test_anything_but_arithmetic_is_refused(expression):
    with pytest.raises(ValueError, match="neither arithmetic"):
        work_through([Equation("X", expression)], {})


def test_names_are_told_from_functions_and_exponents():
    assert NAME.findall("min(1.5e-07*L_0915, 2e+06) + X1**2") == ["L_0915", "X1"]
