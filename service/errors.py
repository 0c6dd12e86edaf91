"""The service's own refusals, beside those of ``forecasting.errors``."""

from forecasting.errors import ForecastingError


class NotFound(ForecastingError):
    """Nothing has that name."""

    code = "not_found"


class Conflict(ForecastingError):
    """The request is valid, but at odds with what is stored."""

    code = "conflict"


class PreconditionFailed(ForecastingError):
    """The caller set a condition on what is stored, and it does not hold."""

    code = "precondition_failed"


class Unauthenticated(ForecastingError):
    """The request carries no valid key."""

    code = "unauthenticated"


class Forbidden(ForecastingError):
    """The caller is known, and may not do this."""

    code = "forbidden"


class QueueFull(ForecastingError):
    """Too many jobs are waiting for another to be taken."""

    code = "queue_full"


class CannotStart(Exception):
    """The settings or the machine keep the service from running. The message is one line for its operator."""
