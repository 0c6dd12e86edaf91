"""Refusals and warnings. Each has a stable code, and a message that names the cause and the remedy."""

from dataclasses import dataclass


class ForecastingError(Exception):
    """A request that cannot be met."""

    code = "forecasting_error"

    def __init__(self, detail: str, *, code: str | None = None) -> None:
        super().__init__(detail)
        self.detail = detail
        self.code = code or self.code


class InvalidInput(ForecastingError, ValueError):
    """A setting, parameter or file is wrong in itself."""

    code = "invalid_input"


class TooLarge(InvalidInput):
    """The input is past a stated limit."""

    code = "too_large"


class NotEnoughData(ForecastingError):
    """The request is valid, but the history cannot support it."""

    code = "not_enough_data"


class StaleLoad(NotEnoughData):
    """The newest load reading is too old to forecast from."""

    code = "stale_load"


class UnreadableModel(ForecastingError):
    """A model file is damaged, or comes from a newer release."""

    code = "unreadable_model"


class MissingLibrary(ForecastingError):
    """The machine lacks a system library."""

    code = "missing_library"


@dataclass(frozen=True)
class Notice:
    """A warning that travels with a result."""

    code: str
    detail: str
