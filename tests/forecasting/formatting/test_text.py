from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone

import pytest

from forecasting.errors import Notice
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import AdjustmentStep, Condition, Equation, PointExplanation, Rule
from forecasting.formatting.rules import condition_text
from forecasting.formatting.text import WIDTH, forecast_text, model_text
from forecasting.results import Forecast, Point

NOON = datetime(2024, 3, 4, 12, tzinfo=UTC)
WHY = PointExplanation({"T": -2.5}, {"T": "temperature (°C)"}, (Equation("Load", "1000 - 8*T"),))
POINT = Point(NOON, NOON + timedelta(hours=1), 1020, {0.05: 990, 0.95: 1050}, explanation=WHY)


def written(point, warnings=()):
    return forecast_text(Forecast("next-hour", "gmdh", NOON, "MW", "forecast", warnings, (point,)))


def model(**fields):
    return model_text(
        ModelExplanation("rules", "", (Part("Peak", ("peak",), "MW", {"T": "temperature (°C)"}, **fields),))
    )


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        (Condition("T", min=0, max=7.25), "from 0 to under 7.25"),
        (Condition("T", min=-3), "at least -3"),
        (Condition("T", max=0, missing=True), "under 0"),
        (Condition("L", min=909.70682, max=12345.678), "from 909.7 to under 12,346"),
        (Condition("L", min=4500.1, max=4500.3), "from 4500.1 to under 4500.3"),
        (Condition("T", min=5, max=5, missing=True), "unknown"),
        (Condition("T", (), missing=True), "unknown"),
        (Condition("T", ("weekend", "holiday")), "weekend or holiday"),
    ],
)
def test_conditions_read_as_words(condition, words):
    assert condition_text(condition) == words


def test_a_rule_asks_about_each_input_once():
    rule = Rule((Condition("T", min=1), Condition("day", ("holiday",)), Condition("T", max=9)), 25568, 1681, 12)
    assert model(rules=(rule,)).splitlines()[-3:] == [
        "  IF   temperature (°C) is from 1 to under 9",
        "  AND  day is holiday",
        "  THEN expect 25,568 MW (standard deviation 1,681, from 12 days)",
    ]


def test_a_long_equation_wraps_before_a_sign_and_loses_nothing():
    expression = " - ".join(f"0.123456*X{number}" for number in range(30))
    lines = model(equations=(Equation("Load", expression),)).split("Equations, in order\n")[1].splitlines()
    assert max(map(len, lines)) <= WIDTH
    assert all(line.strip().startswith("- ") for line in lines[1:])
    assert " ".join(line.strip() for line in lines) == f"Load = {expression}"


def test_a_forecast_shows_its_warnings_inputs_and_working():
    text = written(POINT, (Notice("any", "The load is old."),))
    assert "Warning: The load is old." in text
    assert "T  -2.5  temperature (°C)" in text
    assert "Load = 1000 - 8*T = 1000 - 8*(-2.5) = 1020" in text
    assert "djustment" not in text


@pytest.mark.parametrize(("hours", "words"), [(-8, "04:00 (UTC-08)"), (5.5, "17:30 (UTC+05:30)")])
def test_an_offset_cannot_be_taken_for_the_end_of_a_period(hours, words):
    peak_time = NOON.astimezone(timezone(timedelta(hours=hours)))
    assert f"Expected time of the peak: 2024-03-04 {words}\n" in written(replace(POINT, peak_time=peak_time))


def test_adjustments_lead_from_the_models_value_to_the_forecast():
    steps = (
        AdjustmentStep("a", "add", -120, "Mill\nshut", "desk", -120),
        AdjustmentStep("b", "scale", 1.1, "", "", 90),
    )
    text = written(replace(POINT, value=990, model_value=1020, explanation=replace(WHY, adjustments=steps)))
    assert text.splitlines()[-5:] == [
        "Adjustments (MW)",
        "  1020.00  the model's value, as explained above",
        "  -120.00  load changed by -120, from desk: Mill shut",
        "   +90.00  load multiplied by 1.1",
        "   990.00  the forecast",
    ]


def test_an_adjusted_point_shows_the_models_value_even_if_not_explained():
    header, row = written(replace(POINT, value=1100, model_value=1020, explanation=None)).splitlines()[3:5]
    assert header.endswith("Before adjustment")
    assert row.endswith("1020.0")
