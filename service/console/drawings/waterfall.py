"""Contributions as steps from the baseline to the forecast."""

from dataclasses import dataclass
from itertools import accumulate

from forecasting.explanations.point import PointExplanation
from service.console.wording import words

_BASELINE = "baseline"


@dataclass(frozen=True)
class Step:
    name: str
    meaning: str
    kind: str
    """``level`` for the baseline and the result, else ``up`` or ``down``."""
    amount: float
    total: float
    """The sum so far."""
    start: float
    end: float
    """Across the drawing, in percent. A level starts at the edge of the scale."""


def draw_waterfall(explanation: PointExplanation, value: float) -> list[Step]:
    """The largest effects come first, and a dispatcher's adjustments last."""
    amounts = dict(explanation.contributions or {})
    has_baseline = _BASELINE in amounts
    ranked = sorted(amounts, key=lambda name: (name != _BASELINE, -abs(amounts[name])))
    rows = [(words(name), _meaning(explanation, name, amounts[name]), amounts[name]) for name in ranked]
    rows += [("Adjustment", f"{each.reason} ({each.author})", each.change) for each in explanation.adjustments or ()]
    totals = list(accumulate(amount for _, _, amount in rows))
    # Against a scale from zero, the effects would be slivers on top of the baseline.
    reached = [*totals, value, *([] if has_baseline else [0.0])]
    low, span = min(reached), max(reached) - min(reached) or 1.0

    def place(level: float) -> float:
        return round(12 + 86 * (level - low) / span, 2)

    steps = [
        Step(name, meaning, "up" if amount >= 0 else "down", amount, total, place(total - amount), place(total))
        for (name, meaning, amount), total in zip(rows, totals, strict=True)
    ]
    if has_baseline:
        steps[0] = Step(*rows[0][:2], "level", totals[0], totals[0], 0, place(totals[0]))
    return [*steps, Step("Forecast", "", "level", value, value, 0, place(value))]


def _meaning(explanation: PointExplanation, name: str, amount: float) -> str:
    """A weather variable's contribution shares its name with an input, whose words and unit are not its own."""
    if explanation.inputs.get(name, amount) != amount:
        return f"effect of the {name.replace('_', ' ')}"
    return explanation.meanings.get(name, "")
