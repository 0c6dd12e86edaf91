import copy

import pytest

from tests.forecasting.released.curves import (
    FIXTURES,
    TOLERANCE,
    differences,
    pinned_answers,
    released_model,
    synthetic_series,
    today_and_pinned,
)


@pytest.mark.parametrize(("name", "scenario"), [(name, each) for name in FIXTURES for each in pinned_answers(name)])
def test_a_released_model_still_gives_its_answers(name, scenario):
    today, pinned = today_and_pinned(name, [scenario])
    assert list(today) == [scenario]
    assert differences(today, pinned) == []


@pytest.mark.parametrize("name", ["auto-long", "gmdh", "tree", "local-ann", "two-step"])
def test_a_released_model_raises_no_false_alarm_on_a_holiday_after_a_cool_spell(name):
    made = released_model(name).forecast(synthetic_series("city"), "peak", as_of="2024-07-04", weather="observed")
    assert made.warnings == ()


@pytest.mark.parametrize("factor", [1 + 2 * TOLERANCE, float("nan")])
@pytest.mark.parametrize("field", ["value", "quantile 0.95"])
def test_a_change_to_one_number_is_noticed(field, factor):
    pinned = pinned_answers("regression-long")
    changed = copy.deepcopy(pinned)
    changed["measured weather"]["holiday"][field][17] *= factor
    (line,) = differences(changed, pinned)
    assert line.startswith(f"measured weather, holiday, {field}:")
