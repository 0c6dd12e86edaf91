"""Short-term electric load forecasting, as a library: a history in, a forecast and its explanation out.

Each name is imported on first use, so that a command which needs only the errors starts at once.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from forecasting.errors import ForecastingError as ForecastingError
    from forecasting.explanations.text import forecast_text as forecast_text
    from forecasting.explanations.text import model_text as model_text
    from forecasting.freshness import history_window as history_window
    from forecasting.freshness import require_fresh as require_fresh
    from forecasting.history import History as History
    from forecasting.loading import read_history as read_history
    from forecasting.methods.registry import METHODS as METHODS
    from forecasting.model import Model as Model
    from forecasting.model import check_training as check_training
    from forecasting.model import train as train
    from forecasting.persistence import dump_model as dump_model
    from forecasting.persistence import load_model as load_model
    from forecasting.request import PRODUCTS as PRODUCTS
    from forecasting.series import SeriesSettings as SeriesSettings

_HOMES = {
    "ForecastingError": "errors",
    "forecast_text": "explanations.text",
    "model_text": "explanations.text",
    "history_window": "freshness",
    "require_fresh": "freshness",
    "History": "history",
    "read_history": "loading",
    "METHODS": "methods.registry",
    "Model": "model",
    "check_training": "model",
    "train": "model",
    "dump_model": "persistence",
    "load_model": "persistence",
    "PRODUCTS": "request",
    "SeriesSettings": "series",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'forecasting' has no attribute {name!r}")
    return getattr(importlib.import_module(f"forecasting.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
