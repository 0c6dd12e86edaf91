import gc
import time
from concurrent.futures import ThreadPoolExecutor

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


def test_threads_may_work_at_once():
    equation = Equation("X", f"max({', '.join(map(str, range(2000)))})")

    def work(depth):
        """The race shows only between threads whose stacks differ in depth."""
        return work(depth - 1) if depth else work_through([equation], {})["X"]

    def give_way(*_):
        """Lets another thread in whenever garbage is collected, which is also in the middle of a parse."""
        time.sleep(0.0001)

    gc.callbacks.append(give_way)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(work, range(12))) == [1999] * 12
    finally:
        gc.callbacks.remove(give_way)
