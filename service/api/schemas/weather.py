from marshmallow import fields

from service.api.schemas.common import Page, Reply, many, time
from service.api.schemas.observations import ObservationSchema


class WeatherIssueSchema(Reply):
    issued_at = time()
    start = time()
    end = time(example="2026-03-12T09:00:00-04:00")
    variables = many(fields.String(), example=["temperature"])


class WeatherIssueListSchema(Page):
    weather_forecasts = many(WeatherIssueSchema)


class WeatherRowsSchema(Reply):
    observations = many(ObservationSchema, "At the times that were uploaded, in the form that an upload takes.")
