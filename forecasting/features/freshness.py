"""How much history a forecast reads, and how old its newest load may be."""

from forecasting.core.clock import DAY, HOUR
from forecasting.errors import Notice, StaleLoad
from forecasting.series import SeriesSettings

MODEL_DAYS = 7
FALLBACK_DAYS = 60
_WARNING_HOURS = 3


def history_window(as_of: int) -> tuple[int, int]:
    """The start and the end of all that a forecast issued at ``as_of`` reads."""
    return as_of - 80 * DAY, as_of + 11 * DAY


def require_fresh(
    settings: SeriesSettings,
    last_load_end: int | None,
    as_of: int,
    *,
    days: int = MODEL_DAYS,
    set_aside: bool = False,
) -> None:
    if last_load_end is not None and as_of - last_load_end <= days * DAY:
        return
    clock = settings.clock
    if last_load_end is None:
        cause = f"There is no usable load in the {days} days before {clock.text(as_of)}."
    else:
        cause = (
            f"The last usable load reading ends at {clock.text(last_load_end)}, "
            f"over {days} days before {clock.text(as_of)}."
        )
    if set_aside:
        raise StaleLoad(f"{cause} Later readings look faulty or lie in an outage. See the quality report.")
    raise StaleLoad(f"{cause} Upload newer load, or pass as_of=latest to forecast from the end of what is stored.")


def staleness(settings: SeriesSettings, last_load_end: int, as_of: int) -> list[Notice]:
    hours = -((last_load_end - as_of) // 60) * 60 / HOUR
    if hours <= _WARNING_HOURS:
        return []
    detail = (
        f"The last usable load reading ends at {settings.clock.text(last_load_end)}, {hours:.1f} hours before as_of. "
        "The load since then is itself forecast, so the intervals are wider."
    )
    return [Notice("stale_load", detail)]
