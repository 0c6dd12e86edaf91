"""Short-term electric load forecasting, as a library: a history in, a forecast and its explanation out.

Each name is imported on first use, so that a command which needs only the errors starts at once.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from forecasting.errors import ForecastingError as ForecastingError
    from forecasting.features.freshness import history_window as history_window
    from forecasting.features.freshness import require_fresh as require_fresh
    from forecasting.formatting.text import forecast_text as forecast_text
    from forecasting.formatting.text import model_text as model_text
    from forecasting.history import History as History
    from forecasting.ingest.loading import read_history as read_history
    from forecasting.methods.registry import METHODS as METHODS
    from forecasting.model import Model as Model
    from forecasting.model import check_training as check_training
    from forecasting.model import train as train
    from forecasting.persistence.files import dump_model as dump_model
    from forecasting.persistence.files import load_model as load_model
    from forecasting.persistence.total_files import dump_total as dump_total
    from forecasting.persistence.total_files import load_total as load_total
    from forecasting.request import PRODUCTS as PRODUCTS
    from forecasting.series import SeriesSettings as SeriesSettings
    from forecasting.totals.hierarchy import Member as Member
    from forecasting.totals.hierarchy import Total as Total

_HOMES = {
    "ForecastingError": "errors",
    "forecast_text": "formatting.text",
    "model_text": "formatting.text",
    "history_window": "features.freshness",
    "require_fresh": "features.freshness",
    "History": "history",
    "read_history": "ingest.loading",
    "METHODS": "methods.registry",
    "Model": "model",
    "check_training": "model",
    "train": "model",
    "dump_model": "persistence.files",
    "load_model": "persistence.files",
    "PRODUCTS": "request",
    "SeriesSettings": "series",
    "Member": "totals.hierarchy",
    "Total": "totals.hierarchy",
    "dump_total": "persistence.total_files",
    "load_total": "persistence.total_files",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'forecasting' has no attribute {name!r}")
    return getattr(importlib.import_module(f"forecasting.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
