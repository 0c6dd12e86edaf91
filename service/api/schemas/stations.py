from marshmallow import INCLUDE, Schema, fields, validate

from service.api.schemas.common import Page, Reply, Text, about, by_name, choice, many, text, time
from service.api.schemas.fetches import FetchSchema
from service.api.schemas.series import SpanSchema, coordinate
from service.api.schemas.weather import WeatherIssueSchema
from service.setting_parsers import WEATHER_PROVIDERS


class StationSettingsSchema(Schema):
    timezone = Text(required=True, metadata=about("An IANA name: the clock of its files.", "America/New_York"))
    temperature_unit = choice(("C", "F"), "Each series that uses it converts to its own.", load_default="C")
    latitude = coordinate(90, "Degrees north.", 42.75)
    longitude = coordinate(180, "Degrees east.", -73.8)
    provider = choice(WEATHER_PROVIDERS, "Where its weather is fetched from. It needs coordinates.", load_default=None)
    description = Text(load_default=None, validate=validate.Length(max=500), metadata=about("Free text.", "Airport"))


class CreditSchema(Reply):
    text = text(example="Weather data by Open-Meteo.com")
    url = fields.String(required=True, metadata=about("What the text should link to.", "https://open-meteo.com/"))
    licence = fields.String(required=True, metadata=about(example="CC BY 4.0"))
    licence_url = fields.String(required=True)


class StationSchema(StationSettingsSchema):
    class Meta:
        unknown = INCLUDE

    id = text(example="albany")
    created_at = time()
    credit = fields.Nested(
        CreditSchema, required=True, allow_none=True, metadata=about("To show beside its provider's weather, or null.")
    )
    data = by_name(fields.Nested(SpanSchema), "What is measured of each variable.")
    newest_weather_forecast = fields.Nested(
        WeatherIssueSchema, required=True, allow_none=True, metadata=about("The newest run issued by now, or null.")
    )
    fetch = fields.Nested(FetchSchema, required=True, allow_none=True, metadata=about("Null with no provider."))


class StationListSchema(Page):
    stations = many(StationSchema)
