"""Short-term electric load forecasting, as a library: a history in, a forecast and its explanation out."""

from forecasting.errors import ForecastingError
from forecasting.freshness import history_window, require_fresh
from forecasting.history import History
from forecasting.methods.registry import METHODS
from forecasting.model import Model, check_training, train
from forecasting.persistence import dump_model, load_model
from forecasting.request import PRODUCTS
from forecasting.series import SeriesSettings

__all__ = [
    "METHODS",
    "PRODUCTS",
    "ForecastingError",
    "History",
    "Model",
    "SeriesSettings",
    "check_training",
    "dump_model",
    "history_window",
    "load_model",
    "require_fresh",
    "train",
]
