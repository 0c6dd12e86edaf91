"""The numbers, times and durations of formats that allow each to be written one way only."""

import re
from datetime import UTC, datetime

from forecasting.errors import InvalidInput
from forecasting.ingest.sources.channels import checked_time
from forecasting.ingest.values.numbers import LARGEST
from forecasting.ingest.wording import quoted

_DURATION = re.compile(r"P(?:(\d{1,4})D)?(?:T(?:(\d{1,5})H)?(?:(\d{1,6})M)?(?:(\d{1,7})S)?)?", re.ASCII)


def number(text: str, where: str) -> float:
    """NaN for an empty text."""
    try:
        if abs(value := float(text or "nan")) <= LARGEST or not text:
            return value
    except ValueError:
        pass
    raise InvalidInput(f"{where}: {quoted(text)} is not a number. Correct it.", code="invalid_number")


def whole(text: str, where: str, low: int, high: int) -> int:
    if not low <= (value := number(text, where)) <= high or value % 1:
        detail = f"{where}: {quoted(text)} is not a whole number from {low:,} to {high:,}. Correct it."
        raise InvalidInput(detail, code="invalid_number")
    return int(value)


def moment(text: str, where: str) -> int:
    """An ISO 8601 time, which is in UTC unless it gives an offset."""
    try:
        found = datetime.fromisoformat(text)
        seconds = found.replace(tzinfo=found.tzinfo or UTC).timestamp()
    except (ValueError, OverflowError):
        seconds = float("nan")
    return checked_time(seconds, f"{where}: {quoted(text)}")


def seconds_of(text: str, where: str) -> int:
    """An ISO 8601 duration such as PT15M. Months and years have no fixed length, and are refused."""
    parts = match.groups("0") if (match := _DURATION.fullmatch(text)) else ()
    if seconds := sum(int(part) * size for part, size in zip(parts, (86400, 3600, 60, 1), strict=False)):
        return seconds
    raise InvalidInput(f"{where}: {quoted(text)} is not a duration such as PT15M. Correct it.", code="invalid_time")
