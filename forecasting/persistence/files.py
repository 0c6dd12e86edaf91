"""Model files: pickles that hold only dicts, lists, text, numbers and arrays, under a format version."""

import io
import pickle
from collections.abc import Mapping
from typing import Any, get_origin

import cattrs
import joblib
import numpy as np

from forecasting.calendars.trained import TrainedCalendar
from forecasting.errors import UnreadableModel
from forecasting.methods.borrowing.forecaster import Borrowed, Terms
from forecasting.methods.borrowing.lenders import lender_of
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


converter = cattrs.Converter()
converter.register_unstructure_hook_func(_is_array, np.asarray)
converter.register_structure_hook_func(_is_array, lambda value, _: np.asarray(value))
converter.register_structure_hook(type(None), lambda *_: None)


def dump_model(model: Model, *, with_lenders: bool = True) -> bytes:
    """Without its lenders, the file of a model that borrows is small, and ``load_model`` must be given them."""
    content = _content(model)
    if with_lenders and model.lenders:
        content["lenders"] = {name: _content(lender) for name, lender in model.lenders.items()}
    return pickle.dumps(plain(content), protocol=5)


def load_model(content: bytes, lenders: Mapping[str, Model] | None = None) -> Model:
    """A joblib file can run code as it loads, so load only files that you made."""
    try:
        return _model(_unpickled(content), lenders or {})
    except UnreadableModel:
        raise
    except Exception as error:
        raise UnreadableModel("The model file is damaged, or is not a Clearload model. Train again.") from error


def _unpickled(content: bytes) -> Any:
    """joblib reads an ordinary pickle too, but in Python, which takes many times as long."""
    is_ordinary = content.startswith(pickle.PROTO) and b"joblib.numpy_pickle" not in content
    return pickle.loads(content) if is_ordinary else joblib.load(io.BytesIO(content))


def _content(model: Model) -> dict[str, Any]:
    if isinstance(model.forecaster, Borrowed):
        trained = {"borrowing": converter.unstructure(model.forecaster.terms)}
    else:
        trained = {"forecaster": converter.unstructure(model.forecaster, METHODS[model.method].forecaster)}
    return {
        "format": FORMAT,
        "version": VERSION,
        "method": model.method,
        "params": dict(model.params),
        "settings": converter.unstructure(model.settings),
        "products": list(model.products),
        "start": model.start,
        "end": model.end,
        **trained,
        "calendar": converter.unstructure(model.calendar),
    }


def _model(found: dict[str, Any], given: Mapping[str, Model]) -> Model:
    if found["format"] != FORMAT:
        raise ValueError(found["format"])
    while found["version"] < VERSION:
        found = _UPGRADES[found["version"]](found)
    if found["version"] > VERSION:
        raise UnreadableModel(f"The model file has format {found['version']}, from a newer release. Upgrade Clearload.")
    lenders: dict[str, Model] = {}
    if "borrowing" in found:
        terms = converter.structure(found["borrowing"], Terms)
        lenders = {loan.lender: _lender(found, loan.lender, given) for loan in terms.loans}
        forecaster = Borrowed(terms, tuple(lender_of(each.forecaster) for each in lenders.values()))
    else:
        forecaster = converter.structure(found["forecaster"], METHODS[found["method"]].forecaster)
    return Model(
        found["method"],
        found["params"],
        converter.structure(found["settings"], SeriesSettings),
        tuple(found["products"]),
        found["start"],
        found["end"],
        forecaster,
        converter.structure(found["calendar"], TrainedCalendar),
        lenders,
    )


def _lender(found: Mapping[str, Any], name: str, given: Mapping[str, Model]) -> Model:
    if "lenders" in found:
        return _model(found["lenders"][name], {})
    if name not in given:
        raise UnreadableModel(f"The model file was written without its lenders. Pass the model of {name} in lenders.")
    return given[name]


def plain(value: Any) -> Any:
    """Refuses anything whose pickle would name a class that may change."""
    if isinstance(value, dict):
        return {plain(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, np.generic):
        return value.item()
    if value is None or type(value) in (bool, int, float, str) or (type(value) is np.ndarray and value.dtype != object):
        return value
    raise TypeError(f"A model may hold only plain data, not {type(value).__name__}.")
