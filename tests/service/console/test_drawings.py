from itertools import combinations

import pytest

from forecasting.explanations.model import Part
from forecasting.explanations.point import AdjustmentStep, Condition, Equation, PointExplanation, Rule
from forecasting.methods.daily.thesis.tree import grown_rule
from service.console.drawings.network import draw_network
from service.console.drawings.tree import draw_tree
from service.console.drawings.waterfall import draw_waterfall
from service.console.drawings.working import worked

LOW, HIGH = Condition("previous_load", max=100), Condition("previous_load", min=100)
WORK, REST = Condition("day_type", ("working day",)), Condition("day_type", ("weekend", "holiday"))
RULES = (Rule((LOW,), 90, 5, 10), Rule((HIGH, WORK), 130, 5, 10), Rule((HIGH, REST), 130, 5, 10))
NETWORK = PointExplanation(
    {"L1": 12.0, "T": -3.0},
    equations=(
        Equation("X1", "(L1 - 10)/2"),
        Equation("X2", "T/1.5e0"),
        Equation("Single1", "min(X2**2, 3)"),
        Equation("Load", "100 + 10*X1 + X2*Single1"),
    ),
)


def part(*rules):
    return Part("Peak", ("peak",), "MW", {}, rules=rules)


def overlapping(drawing):
    pairs = combinations(drawing.boxes, 2)
    return [(a, b) for a, b in pairs if a.x == b.x and abs(a.y - b.y) < (a.height + b.height) / 2]


@pytest.mark.parametrize(("growth", "hours", "edge", "value"), [(1, 1, 100, "130.0"), (1.1, 23, 110, "3,289")])
def test_the_tree_marks_the_path_that_fired_in_the_forecasts_own_numbers(growth, hours, edge, value):
    drawing = draw_tree(part(*RULES), grown_rule(RULES[2], growth, hours), hours)
    fired = [box.title for box in sorted(drawing.boxes, key=lambda box: box.x) if "fired" in box.kind]
    assert fired == ["All days", f"at least {edge}", "weekend or holiday", value]
    assert f"under {edge}" in [box.title for box in drawing.boxes]
    assert [link.kind for link in drawing.links].count("fired") == 3
    assert overlapping(drawing) == []


def test_a_tree_with_no_split_is_one_path():
    only = Rule((), 0, 0, 30)
    assert [box.kind for box in draw_tree(part(only), only, 1).boxes] == ["leaf fired", "fired"]


def test_a_network_shows_each_nodes_value_and_no_link_runs_through_a_box():
    drawing = draw_network(NETWORK)
    assert {box.title: box.lines for box in drawing.boxes if box.kind != "input"} == {
        "X1": ("1.00",),
        "X2": ("−2.00",),
        "Single1": ("3.00",),
        "Load": ("104.0",),
    }
    assert overlapping(drawing) == []
    for link in drawing.links:
        between = [box for box in drawing.boxes if link.source.x < box.x < link.target.x]
        assert all(abs(box.y - link.source.y) > box.height / 2 for box in between)


def test_a_negative_number_is_bracketed_before_it_is_raised_to_a_power():
    assert worked(NETWORK)[2].filled == "min((-2)**2, 3)"


def test_the_waterfalls_steps_join_up_from_the_baseline_through_an_adjustment_to_the_forecast():
    explanation = PointExplanation(
        {"temperature": 4.0},
        {"temperature": "temperature (°C)"},
        contributions={"calendar": 2.0, "baseline": -5.0, "temperature": -8.0},
        adjustments=(AdjustmentStep(None, "add", 20, "Pumps", "Desk", 20),),
    )
    steps = draw_waterfall(explanation, 9.0)
    assert [(step.name, step.total) for step in steps] == [
        ("Baseline", -5),
        ("Temperature", -13),
        ("Weekday, holidays and season", -11),
        ("Adjustment", 9),
        ("Forecast", 9),
    ]
    assert [step.start for step in steps[1:-1]] == [step.end for step in steps[:-2]]
    assert steps[1].meaning == "effect of the temperature"
