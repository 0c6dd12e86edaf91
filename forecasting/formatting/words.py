"""Plain words and rounded amounts for what explanations name."""

import math
import re
from collections.abc import Mapping

_CONTRIBUTIONS = {
    "recent_load": "load of the last days",
    "calendar": "weekday, holidays and season",
    "events": "events",
    "solar_output": "solar generation behind the meter",
    "level_shift": "lasting shift in the load",
    "recent_days": "pull towards recent similar days",
    "recent_errors": "learnt since training",
    "unseen_load": "the day before is not over",
    "todays_errors": "correction from today's readings",
    "todays_readings": "correction from today's readings",
    "median_of_peak": "step to the median of the peak",
    "mean_of_energy": "step to the mean of the energy",
    "saturation": "levelling off in record heat",
    "reconciliation": "change that makes the members add up",
    "whole_day": "forecast without today's readings",
    "floor": "lift to zero",
    "irradiance": "sunshine",
}
_CAUSES = {
    "calendar": "weekday, holidays and season",
    "adjustments": "dispatchers' adjustments",
    "other": "everything else",
    "irradiance": "sunshine",
}


def contribution_words(name: str, meanings: Mapping[str, str]) -> str:
    """A series' own input keeps its name. A symbol or a numbered name, such as ETmax, gives way to its meaning."""
    if name in _CONTRIBUTIONS:
        return _CONTRIBUTIONS[name]
    is_symbol = name != name.lower() or name.endswith("_days_back")
    if not is_symbol or name not in meanings:
        return name.replace("_", " ")
    # The input's unit is not the contribution's.
    return re.sub(r" \([^()]*\)$", "", re.sub(r"^1 (?:on|if) (.*), else 0$", r"\1, or not", meanings[name]))


def cause_words(name: str) -> str:
    """For a key of a comparison's ``changes``."""
    return _CAUSES.get(name) or name.replace("_", " ")


def decimals(like: float) -> int:
    """Enough to give a number of this size four digits, but never 9.549, which a glance takes for 9,549."""
    places = min(max(3 - math.floor(math.log10(abs(like))), 0), 6) if like else 0
    return 2 if places == 3 else places


def amount_text(value: float, like: float | None = None, *, signed: bool = False) -> str:
    """``like`` is the number whose decimals it shares, so that a column lines up."""
    return f"{value:{'+' if signed else ''}z,.{decimals(value if like is None else like)}f}"


def one_line(text: str) -> str:
    """Users' free text must not pass for further lines of a report."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def short_number(value: float) -> str:
    """To about four digits, without trailing zeros."""
    text = amount_text(value)
    return text.rstrip("0").rstrip(".") if "." in text else text
