from marshmallow import INCLUDE, Schema, fields, validate

from service.api.schemas.common import Page, Text, about, by_name, choice, many, text, time
from service.api.schemas.series import SpanSchema, coordinate
from service.api.schemas.weather import WeatherIssueSchema
from service.operations.weather.stations import PROVIDERS


class StationSettingsSchema(Schema):
    timezone = Text(required=True, metadata=about("An IANA name: the clock of its files.", "America/New_York"))
    temperature_unit = choice(("C", "F"), "Each series that uses it converts to its own.", load_default="C")
    latitude = coordinate(90, "Degrees north.", 42.75)
    longitude = coordinate(180, "Degrees east.", -73.8)
    provider = choice(PROVIDERS, "Where its weather is fetched from. It needs coordinates.", load_default=None)
    description = Text(load_default=None, validate=validate.Length(max=500), metadata=about("Free text.", "Airport"))


class StationSchema(StationSettingsSchema):
    class Meta:
        unknown = INCLUDE

    id = text(example="albany")
    created_at = time()
    data = by_name(fields.Nested(SpanSchema), "What is measured of each variable.")
    newest_weather_forecast = fields.Nested(
        WeatherIssueSchema, required=True, allow_none=True, metadata=about("The newest run issued by now, or null.")
    )


class StationListSchema(Page):
    stations = many(StationSchema)
