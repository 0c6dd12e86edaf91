"""The model file of a total. Its own models lie within it as the bytes of ordinary model files."""

import io
from typing import Any

import joblib
import numpy as np

from forecasting.errors import UnreadableModel
from forecasting.model import Model
from forecasting.persistence.files import converter, dump_model, load_model, plain
from forecasting.series import SeriesSettings
from forecasting.totals.model import Reconciliation, TotalModel

FORMAT = "clearload-total"
VERSION = 1


def dump_total(model: TotalModel) -> bytes:
    content = {
        "format": FORMAT,
        "version": VERSION,
        "method": model.method,
        "params": dict(model.params),
        "settings": converter.unstructure(model.settings),
        "start": model.start,
        "end": model.end,
        "reconciliation": converter.unstructure(model.reconciliation),
        "own": _packed(model.own),
        "unaccounted": _packed(model.unaccounted),
    }
    file = io.BytesIO()
    joblib.dump(plain(content), file)
    return file.getvalue()


def load_total(content: bytes) -> TotalModel:
    """A joblib file can run code as it loads, so load only files that you made."""
    try:
        found = joblib.load(io.BytesIO(content))
        if found["format"] != FORMAT:
            raise ValueError(found["format"])
        if found["version"] == VERSION:
            return TotalModel(
                found["method"],
                found["params"],
                converter.structure(found["settings"], SeriesSettings),
                found["start"],
                found["end"],
                converter.structure(found["reconciliation"], Reconciliation),
                _unpacked(found["own"]),
                _unpacked(found["unaccounted"]),
            )
    except UnreadableModel:
        raise
    except Exception as error:
        raise UnreadableModel("The model file is damaged, or is not that of a total. Train again.") from error
    raise UnreadableModel(f"The model file has format {found['version']}, from a newer release. Upgrade Clearload.")


def _packed(model: Model | None) -> Any:
    return None if model is None else np.frombuffer(dump_model(model), np.uint8)


def _unpacked(packed: Any) -> Model | None:
    return None if packed is None else load_model(packed.tobytes())
