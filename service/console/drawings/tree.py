"""A month's rules as a tree, with the path of the one that fired."""

import math
from collections.abc import Sequence

from forecasting.explanations.model import Part
from forecasting.explanations.point import Condition, Rule
from forecasting.formatting.rules import condition_text
from forecasting.methods.daily.thesis.tree import grown_rule
from service.console.drawings.shapes import MARGIN, Box, Drawing, Link, box_height, wrapped
from service.console.wording import amount, counted

_WIDTH, _ROOT_WIDTH, _LEAF_WIDTH, _COLUMN_GAP, _ROW_GAP = 236, 100, 150, 40, 8
_BOLD_LETTER = 8.4


def draw_tree(part: Part, fired: Rule, factor: float) -> Drawing:
    """``factor`` turns what the part gives into the forecast's unit: the day's hours, for energy."""
    rules, chosen = _as_forecast(part.rules or (), fired, factor)
    longest = max((len(condition_text(each)) for rule in rules for each in rule.conditions), default=0)
    width = max(_WIDTH, longest * _BOLD_LETTER)
    leaf_x = _column(max(len(rule.conditions) for rule in rules) + 1, width)
    boxes: list[Box] = []
    links: list[Link] = []
    top = float(MARGIN)

    def place(group: Sequence[Rule], depth: int) -> Box:
        """The box of the condition that these rules share, after everything beyond it."""
        nonlocal top
        kind = "fired" if chosen in group else ""
        title, lines = _asked(group[0].conditions[depth - 1], part) if depth else _root(group)
        if len(group[0].conditions) == depth:
            height = box_height(max(len(lines), 1))
            beyond = [_leaf(group[0], leaf_x, top + height / 2, kind)]
            boxes.extend(beyond)
            top += height + _ROW_GAP
        else:
            branches = dict.fromkeys(rule.conditions[depth] for rule in group)
            beyond = [place([rule for rule in group if rule.conditions[depth] == each], depth + 1) for each in branches]
        box = Box(
            _column(depth, width), (beyond[0].y + beyond[-1].y) / 2, width if depth else _ROOT_WIDTH, title, lines, kind
        )
        boxes.append(box)
        links.extend(Link(box, each, _COLUMN_GAP, "fired" if "fired" in each.kind else "") for each in beyond)
        return box

    place(rules, 0)
    return Drawing(tuple(boxes), tuple(sorted(links, key=lambda link: link.kind)))


def _as_forecast(rules: Sequence[Rule], fired: Rule, factor: float) -> tuple[list[Rule], Rule]:
    """The rules, and the one that fired, with their loads grown to the forecast's year as the forecast's own were."""
    for index, rule in enumerate(rules):
        own, shown = (math.hypot(each.value, each.std) for each in (rule, fired))
        growth = shown / own / factor if own and shown else 1.0
        if _same(grown_rule(rule, growth, factor), fired):
            grown = [grown_rule(each, growth, factor) for each in rules]
            return grown, grown[index]
    raise LookupError("The rule that fired is none of the month's.")


def _same(first: Rule, second: Rule) -> bool:
    def outline(rule: Rule) -> object:
        return rule.days, [(each.input, each.values, each.min is None, each.max is None) for each in rule.conditions]

    def numbers(rule: Rule) -> list[float]:
        return [rule.value, *(edge or 0.0 for each in rule.conditions for edge in (each.min, each.max))]

    return outline(first) == outline(second) and all(map(math.isclose, numbers(first), numbers(second)))


def _column(depth: int, width: float) -> float:
    return MARGIN + (_ROOT_WIDTH + depth * _COLUMN_GAP + (depth - 1) * width if depth else 0)


def _root(rules: Sequence[Rule]) -> tuple[str, tuple[str, ...]]:
    return "All days", (counted(sum(rule.days for rule in rules), "day"),)


def _asked(condition: Condition, part: Part) -> tuple[str, tuple[str, ...]]:
    return condition_text(condition), wrapped(part.inputs.get(condition.input, condition.input), _WIDTH)


def _leaf(rule: Rule, x: float, y: float, kind: str) -> Box:
    support = f"± {amount(rule.std, rule.value)}, {counted(rule.days, 'day')}"
    return Box(x, y, _LEAF_WIDTH, amount(rule.value), (support,), f"leaf {kind}")
