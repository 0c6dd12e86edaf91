"""Converts a column of numbers such as -12.5 with array arithmetic, several times faster than ``float``."""

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.ingest.table import Texts

_WIDEST = 15
"""Up to here the digits and the power of ten are both exact floats, so their quotient is correctly rounded."""
_POWERS = np.array([float(10**power) for power in range(_WIDEST + 1)])


def plain_numbers(text: Texts, *, point: bool) -> Floats | None:
    """NaN for an empty cell. None unless every other is digits, with perhaps a minus and, if allowed, a point."""
    try:
        characters = text.astype(f"S{_WIDEST + 1}").view(np.uint8).reshape(len(text), _WIDEST + 1).T.copy()
    except UnicodeEncodeError:
        return None
    negative, empty = characters[0] == ord("-"), characters[0] == 0
    whole, decimals = np.zeros(len(text)), np.zeros(len(text), np.uint8)
    has_point, has_digit = np.zeros(len(text), bool), np.zeros(len(text), bool)
    for place, codes in enumerate(characters):
        if not codes.any():
            break
        digits = codes - ord("0")
        is_digit, is_point = digits < 10, (codes == ord(".")) & ~has_point & point
        if place == _WIDEST or not (is_digit | is_point | (codes == 0) | (negative & (place == 0))).all():
            return None
        whole = np.where(is_digit, whole * 10 + digits, whole)
        decimals += is_digit & has_point
        has_point |= is_point
        has_digit |= is_digit
    if not (has_digit | empty).all():
        return None
    return np.where(empty, np.nan, np.where(negative, -whole, whole) / _POWERS[decimals])
