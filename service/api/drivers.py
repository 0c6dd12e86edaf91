"""What drives a series' load."""

from dataclasses import asdict
from typing import Any

from service.api.blueprint import Blueprint, context
from service.api.schemas.drivers import DriversQuery, DriversSchema
from service.operations.series import drivers

routes = Blueprint("Drivers", "What drives a series' load, from its history alone. No model is needed.")


@routes.get("/series/<series_id>/drivers")
@routes.query(DriversQuery)
@routes.response(200, DriversSchema)
def get_drivers(query: dict[str, Any], series_id: str) -> dict[str, Any]:
    """Analyse what drives the load

    Faulty readings and outages are left out. A figure that the history cannot support is null, and a warning says why.
    """
    series, found = drivers.analyse(context(), series_id, query.get("start"), query.get("end"), query["days"])
    return {
        **{name: value for name, value in asdict(found).items() if name != "measured_days"},
        "series": series.id,
        "unit": series.settings.unit,
        "temperature_unit": series.settings.temperature_unit,
        "start": found.start.isoformat(),
        "end": found.end.isoformat(),
    }
