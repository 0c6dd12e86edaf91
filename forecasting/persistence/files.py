"""Model files: joblib files that hold only dicts, lists, text, numbers and arrays, under a format version."""

import io
from typing import Any, get_origin

import cattrs
import joblib
import numpy as np

from forecasting.calendars.trained import TrainedCalendar
from forecasting.errors import UnreadableModel
from forecasting.methods.registry import METHODS
from forecasting.model import Model
from forecasting.persistence import format_1
from forecasting.series import SeriesSettings

FORMAT = "clearload-model"
VERSION = 2
"""Raise it when a saved dataclass or the meaning of its numbers changes, and add an upgrade from the old one."""
_UPGRADES = {1: format_1.upgrade}
"""Each brings the content of a file to the next format."""


def _is_array(kind: Any) -> bool:
    return np.ndarray in (kind, get_origin(kind), get_origin(getattr(get_origin(kind), "__value__", None)))


_converter = cattrs.Converter()
_converter.register_unstructure_hook_func(_is_array, np.asarray)
_converter.register_structure_hook_func(_is_array, lambda value, _: np.asarray(value))
_converter.register_structure_hook(type(None), lambda *_: None)


def dump_model(model: Model) -> bytes:
    content = {
        "format": FORMAT,
        "version": VERSION,
        "method": model.method,
        "params": dict(model.params),
        "settings": _converter.unstructure(model.settings),
        "products": list(model.products),
        "start": model.start,
        "end": model.end,
        "forecaster": _converter.unstructure(model.forecaster, METHODS[model.method].forecaster),
        "calendar": _converter.unstructure(model.calendar),
    }
    file = io.BytesIO()
    joblib.dump(_plain(content), file)
    return file.getvalue()


def load_model(content: bytes) -> Model:
    """A joblib file can run code as it loads, so load only files that you made."""
    try:
        found = joblib.load(io.BytesIO(content))
        if found["format"] != FORMAT:
            raise ValueError(found["format"])
        while found["version"] < VERSION:
            found = _UPGRADES[found["version"]](found)
        if found["version"] == VERSION:
            return Model(
                found["method"],
                found["params"],
                _converter.structure(found["settings"], SeriesSettings),
                tuple(found["products"]),
                found["start"],
                found["end"],
                _converter.structure(found["forecaster"], METHODS[found["method"]].forecaster),
                _converter.structure(found["calendar"], TrainedCalendar),
            )
    except Exception as error:
        raise UnreadableModel("The model file is damaged, or is not a Clearload model. Train again.") from error
    raise UnreadableModel(f"The model file has format {found['version']}, from a newer release. Upgrade Clearload.")


def _plain(value: Any) -> Any:
    """Refuses anything whose pickle would name a class that may change."""
    if isinstance(value, dict):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, np.generic):
        return value.item()
    if value is None or type(value) in (bool, int, float, str) or (type(value) is np.ndarray and value.dtype != object):
        return value
    raise TypeError(f"A model may hold only plain data, not {type(value).__name__}.")
