"""Steps to the forecast: contributions from the baseline, or changes from the day that it is compared with."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from forecasting.explanations.comparison import OTHER, Comparison
from forecasting.explanations.point import PointExplanation
from forecasting.formatting.words import cause_words, contribution_words
from service.console.wording import plain, words

_BASELINE = "baseline"
_OTHER = "what the model cannot put down to a cause, such as its error on the earlier day"

Row = tuple[str, str, float]
"""A name, its meaning and its amount."""


@dataclass(frozen=True)
class Step:
    name: str
    meaning: str
    kind: str
    """``level`` for the start and the result, else ``up`` or ``down``."""
    amount: float
    total: float
    """The sum so far."""
    start: float
    end: float
    """Across the drawing, in percent. A level starts at the edge of the scale."""


def draw_waterfall(explanation: PointExplanation, value: float) -> list[Step]:
    """The largest effects come first, and a dispatcher's adjustments last."""
    amounts = dict(explanation.contributions or {})
    ranked = sorted(amounts, key=lambda name: (name != _BASELINE, -abs(amounts[name])))
    rows = [
        (
            words(contribution_words(name, explanation.meanings)),
            _meaning(explanation, name, amounts[name]),
            amounts[name],
        )
        for name in ranked
    ]
    rows += [("Adjustment", f"{each.reason} ({each.author})", each.change) for each in explanation.adjustments or ()]
    return _steps(rows, value, starts_at_level=_BASELINE in amounts)


def draw_comparison(comparison: Comparison, value: float, reference_time: str) -> list[Step]:
    reference, changes = comparison.reference, comparison.changes
    ranked = sorted(changes, key=lambda cause: (cause == OTHER, -abs(changes[cause])))
    rows = [(words(cause_words(cause)), _OTHER if cause == OTHER else "", changes[cause]) for cause in ranked]
    return _steps([(reference_time, reference.source, reference.value), *rows], value, starts_at_level=True)


def _steps(rows: Sequence[Row], value: float, *, starts_at_level: bool) -> list[Step]:
    totals = list(accumulate(amount for _, _, amount in rows))
    # Against a scale from zero, the effects would be slivers on top of the first level.
    reached = [*totals, value, *([] if starts_at_level else [0.0])]
    low, span = min(reached), max(reached) - min(reached) or 1.0

    def place(level: float) -> float:
        return round(12 + 86 * (level - low) / span, 2)

    steps = [
        Step(name, meaning, "up" if amount >= 0 else "down", amount, total, place(total - amount), place(total))
        for (name, meaning, amount), total in zip(rows, totals, strict=True)
    ]
    if starts_at_level:
        steps[0] = Step(*rows[0][:2], "level", totals[0], totals[0], 0, place(totals[0]))
    return [*steps, Step("Forecast", "", "level", value, value, 0, place(value))]


def _meaning(explanation: PointExplanation, name: str, amount: float) -> str:
    """An input's contribution shares its name with the input, whose words and unit are not its own."""
    if (value := explanation.inputs.get(name, amount)) == amount:
        return explanation.meanings.get(name, "")
    if explanation.equations:
        return f"{name} is {plain(value)}, and this is its effect against its mean in training"
    return f"effect of the {cause_words(name)}"
