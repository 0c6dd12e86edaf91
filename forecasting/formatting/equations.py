"""What makes a network's equations readable: rounded numbers, and what each kind of line does."""

import re
from collections.abc import Iterable

import numpy as np

READ_DIGITS = 4

_NUMBER = re.compile(r"(?<![\w.])\d+(\.\d*)?(e[-+]?\d+)?")
_KIND = re.compile(r"(X|Wire|White|Single|Double|Triple)\d+(_\d{4})?")
_KINDS = {
    "X": "an input on a common scale: its distance from its mean in training, in standard deviations",
    "Wire": "passes one signal on, in a straight line",
    "White": "a weighted sum of several signals",
    "Single": "a curve, up to cubic, in one signal",
    "Double": "a polynomial, up to cubic, in two signals",
    "Triple": "a polynomial, up to cubic, in three signals",
}


def rounded_expression(expression: str) -> str:
    """With its numbers to four digits, or to whole units if they have more."""

    def rounded(found: re.Match[str]) -> str:
        value = float(found[0])
        if value >= 10**READ_DIGITS:
            return f"{value:.0f}"
        return np.format_float_positional(value, precision=READ_DIGITS, fractional=False, trim="-")

    return _NUMBER.sub(rounded, expression)


def element_kinds(names: Iterable[str]) -> dict[str, str]:
    """The kinds among the lines of a GMDH network, each with what it does. Empty for any other equations."""
    found = {kind[1] for name in names if (kind := _KIND.fullmatch(name))}
    return {kind: words for kind, words in _KINDS.items() if kind in found} if found - {"X"} else {}
