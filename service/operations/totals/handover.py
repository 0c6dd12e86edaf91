"""Hands the issued forecast of a total to the total above it, whichever worker issues that.

No process can keep a large network's forecasts in memory, so the system total would otherwise make them all again. Each
such total has one file, which names the state and the request that it answers. If it does not fit, or cannot be read,
the forecast is made anew, so the file is in no backup.
"""

import io
import json
import logging
import zipfile
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from forecasting.core.sampled_curve import SampledCurve
from forecasting.errors import Notice
from forecasting.request import Request
from forecasting.results import Forecast
from forecasting.totals.warnings import MemberNotice
from service import plain_json
from service.errors import NotFound
from service.operations.context import Context
from service.operations.forecasts.fallback import Fallback
from service.operations.totals.tree import StoredNode
from service.storage.artifacts import series_folder
from service.storage.models import models
from service.storage.series.state import State

if TYPE_CHECKING:
    from service.operations.forecasts.forecasts import ServedForecast

log = logging.getLogger(__name__)


def leave(context: Context, request: Request, served: "ServedForecast") -> None:
    """Only for a total within another, as its active model forecasts it."""
    forecast, curve = served.forecast, served.forecast.curve
    if curve is None or forecast.reconciliation is None or served.adjustments or not _is_plain(request):
        return
    # What a failure brought about is not kept, but having no model yet is part of the total's state.
    untrained = served.fallback is not None and served.fallback.reason == "no_model"
    if (replace(served, fallback=None) if untrained else served).is_troubled:
        return
    arrays = {name: value for name, value in vars(curve).items() if isinstance(value, np.ndarray)}
    facts = {
        "answers": _name(served.state, request),
        "forecast": {name: getattr(forecast, name) for name in ("method", "unit", "weather_source", "reconciliation")},
        "warnings": [vars(warning) for warning in forecast.warnings],
        "levels": curve.levels,
        "has_event": curve.has_event,
        "model_id": served.model and served.model.id,
        "fallback": served.fallback and vars(served.fallback),
        "holds_until": served.holds_until,
    }
    file = io.BytesIO()
    stored: dict[str, Any] = {"facts": plain_json.dumps(facts), "floor": curve.floor, **arrays}
    np.savez(file, **stored)
    try:
        context.artifacts.write(_path(served.series.key), file.getvalue())
    except OSError as error:
        log.warning("Could not keep the forecast of %s for its total: %s", served.series.id, error)


def take(context: Context, total: StoredNode, request: Request) -> "ServedForecast | None":
    """It has its sampled curve, and no points."""
    from service.operations.forecasts.forecasts import ServedForecast

    if not total.members or not _is_plain(request):
        return None
    try:
        with np.load(io.BytesIO(context.artifacts.read_unchecked(_path(total.series.key))), allow_pickle=False) as file:
            facts = json.loads(file["facts"].item())
            if facts["answers"] != _name(total.state, request):
                return None
            arrays = {name: file[name] for name in file.files if name not in ("facts", "floor")}
            floor = float(file["floor"])
        with context.database.read() as connection:
            model = facts["model_id"] and models.get(connection, facts["model_id"])
    except (OSError, EOFError, ValueError, KeyError, zipfile.BadZipFile, NotFound):
        return None
    forecast = Forecast(
        request.product,
        as_of=total.series.clock.local(request.as_of),
        warnings=tuple(map(_notice, facts["warnings"])),
        points=(),
        curve=SampledCurve(levels=tuple(facts["levels"]), floor=floor, has_event=facts["has_event"], **arrays),
        **facts["forecast"],
    )
    fallback = facts["fallback"] and Fallback(**facts["fallback"])
    return ServedForecast(total.series, model, forecast, fallback, (), None, facts["holds_until"], total.state)


def _is_plain(request: Request) -> bool:
    extras = request.what_if, request.explain, request.with_weather, request.compare
    return request.product == "next-day" and not any(extras)


def _name(state: State, request: Request) -> str:
    layout = [field.name for field in fields(SampledCurve)]
    return repr((state, request.as_of, request.start, request.end, request.weather, request.quantiles, layout))


def _notice(found: dict[str, Any]) -> Notice:
    return MemberNotice(**{**found, "members": tuple(found["members"])}) if "members" in found else Notice(**found)


def _path(key: int) -> str:
    return f"{series_folder(key)}/handover.npz"
