"""What follows the issue of a forecast, in its transaction."""

from sqlalchemy import Connection

from service.operations.context import Context
from service.storage.delivery import exports, outbox
from service.storage.forecasts.issued import IssuedForecast

_SUMMARY = ("series", "product", "as_of", "model", "fallback", "weather_source", "warnings")


def publish_issued(context: Context, connection: Connection, forecast: IssuedForecast) -> None:
    """The message leaves out the points, which keeps it small. Its ``url`` has them."""
    document, points = forecast.document, forecast.document["points"]
    data = {
        "id": forecast.id,
        **{name: document[name] for name in _SUMMARY},
        "start": points[0]["start"],
        "end": points[-1]["end"],
        "schedule_id": forecast.schedule_id,
        "url": f"/v1/series/{document['series']}/issued-forecasts/{forecast.id}",
    }
    outbox.publish(connection, "forecast.issued", data, forecast.issued_at)
    if context.settings.export_url:
        exports.add(connection, forecast.key, forecast.issued_at)
