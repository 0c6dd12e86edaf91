import re

from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import Condition, Equation, Rule
from forecasting.formatting.dot import model_dot


def drawn(**fields):
    return model_dot(ModelExplanation("rules", "", (Part("Peak", ("peak",), "MW", {}, **fields),)))


def edges(dot):
    """By the first line of each end's label."""
    labels = {node: label.split("\\n")[0] for node, label in re.findall(r'^ +(\w+) \[label="(.*?)"', dot, re.M)}
    return [(labels[start], labels[end]) for start, end in re.findall(r"(\w+) -> (\w+)", dot)]


def test_rules_share_their_branches():
    off, on = Condition("day", ("holiday",)), Condition("day", ("working day",))
    paths = [(off,), (on, Condition("T", max=5)), (on, Condition("T", min=5))]
    dot = drawn(rules=tuple(Rule(path, value, 1, 9) for value, path in enumerate(paths, 7)))
    assert edges(dot) == [("day", "Rule 1: 7 MW"), ("day", "T"), ("T", "Rule 2: 8 MW"), ("T", "Rule 3: 9 MW")]


def test_equations_are_joined_to_what_they_read():
    dot = drawn(equations=(Equation("X", "L1/1e+03"), Equation("Load", "min(X*X, 2) + T")))
    assert edges(dot) == [("L1", "X"), ("X", "Load"), ("T", "Load")]


def test_drivers_point_at_their_part():
    assert edges(drawn(drivers={"T": 0.75, "L": 0.25})) == [("T", "Peak"), ("L", "Peak")]


def test_an_events_name_stays_text():
    assert r'label="\"A&amp;B\" \\N"' in drawn(rules=(Rule((Condition("event", ('"A&B" \\N',)),), 1, 1, 1),))
