"""Numbers and weighted sums, written for an equation."""

from collections.abc import Iterable


def number(value: float) -> str:
    return f"{value:z.10g}"


def weighted_sum(terms: Iterable[tuple[float, str]]) -> str:
    """Such as ``3 - 0.5*x``. A term with no name is a constant."""
    signed = (f"{'-' if weight < 0 else '+'} {number(abs(weight))}{name and '*'}{name}" for weight, name in terms)
    text = " ".join(signed)
    return text[2:] if text.startswith("+") else f"-{text[2:]}" if text else "0"


def less(name: str, value: float) -> str:
    """Such as ``(x + 3)``, for x less -3."""
    return f"({name} {'+' if value < 0 else '-'} {number(abs(value))})"


def bounded(expression: str, low: float, high: float) -> str:
    return f"min(max({expression}, {number(low)}), {number(high)})"
