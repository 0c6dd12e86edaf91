"""The service's own refusals, beside those of ``forecasting.errors``."""

from forecasting.errors import ForecastingError


class NotFound(ForecastingError):
    """Nothing has that name."""

    code = "not_found"


class Conflict(ForecastingError):
    """The request is sound, but at odds with what is stored."""

    code = "conflict"


class CannotStart(Exception):
    """The settings or the machine keep the service from running. The message is one line for its operator."""
