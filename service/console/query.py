"""The parameters in a page's address. An empty one, as a form sends it, counts as left out."""

from collections.abc import Sequence
from datetime import date

from flask import request

from forecasting.errors import InvalidInput


def text(name: str) -> str | None:
    return request.args.get(name, "").strip() or None


def choice(name: str, choices: Sequence[str]) -> str:
    """The first by default."""
    given = text(name) or choices[0]
    if given not in choices:
        raise InvalidInput(f"{name} must be one of {', '.join(choices)}. Correct the address.")
    return given


def number(name: str, low: float, high: float) -> float | None:
    given = text(name)
    try:
        if given is None or low <= float(given) <= high:
            return None if given is None else float(given)
    except ValueError:
        pass
    raise InvalidInput(f"{name} must be a number from {low:g} to {high:g}. Correct the address.")


def whole(name: str) -> int | None:
    given = number(name, 1, 2**31 - 1)
    return None if given is None else int(given)


def day(name: str) -> date | None:
    given = text(name)
    try:
        return None if given is None else date.fromisoformat(given)
    except ValueError:
        raise InvalidInput(f"{name} must be a date such as 2026-03-05. Correct the address.") from None
