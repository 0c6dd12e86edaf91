"""Equations worked through with a forecast's numbers in them."""

import re
from dataclasses import dataclass

from forecasting.core.numbers import number_text
from forecasting.explanations.calculator import NAME, work_through
from forecasting.explanations.point import PointExplanation


@dataclass(frozen=True)
class Line:
    name: str
    expression: str
    filled: str
    """With a number in the place of each name."""
    result: float

    @property
    def is_bounded(self) -> bool:
        return "min(max(" in self.expression


def worked(explanation: PointExplanation) -> list[Line]:
    values = work_through(explanation.equations or (), explanation.inputs)

    def number(name: re.Match[str]) -> str:
        text = number_text(values[name[0]], 6)
        return f"({text})" if text.startswith("-") else text

    return [
        Line(each.name, each.expression, NAME.sub(number, each.expression), values[each.name])
        for each in explanation.equations or ()
    ]
