"""Numbers as people read them."""

import numpy as np


def number_text(value: float, digits: int = 8) -> str:
    """Without an exponent or trailing zeros."""
    return np.format_float_positional(value + 0.0, precision=digits, fractional=False, trim="-")
