"""The ranges of time that requests name."""

from forecasting.core.clock import EARLIEST, LATEST, Clock, Moment
from forecasting.errors import InvalidInput


def period(clock: Clock, start: Moment | None, end: Moment | None) -> tuple[int, int]:
    """In seconds. An end that is not given is as far away as can be."""
    low = EARLIEST if start is None else clock.time(start, "start")
    high = LATEST if end is None else clock.time(end, "end")
    if low >= high:
        raise InvalidInput(
            f"end ({clock.text(high)}) must be after start ({clock.text(low)}); the end itself is left out."
        )
    return low, high
