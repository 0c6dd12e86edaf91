from marshmallow import INCLUDE, Schema, fields, validate

from forecasting.series import MAX_INPUTS, RESOLUTIONS
from service.api.schemas.common import (
    ID,
    Page,
    Reply,
    Text,
    about,
    by_name,
    choice,
    count,
    many,
    page_limit,
    text,
    time,
)
from service.operations.series.definitions import MAX_LIKE, MAX_MEMBERS, MAX_TAGS
from service.operations.weather.stations import MAX_STATIONS


def coordinate(bound: int, description: str, example: float) -> fields.Float:
    return fields.Float(load_default=None, validate=validate.Range(-bound, bound), metadata=about(description, example))


def _names(description: str, most: int) -> fields.List[str]:
    return fields.List(Text(), load_default=list, metadata=about(description, [], maxItems=most))


class SeriesSettingsSchema(Schema):
    timezone = Text(required=True, metadata=about("An IANA name.", "America/New_York"))
    resolution_minutes = fields.Integer(strict=True, load_default=60, validate=validate.OneOf(RESOLUTIONS))
    unit = Text(load_default="MW", metadata=about("W, kW, MW and GW convert; any other text is only a label."))
    temperature_unit = choice(("C", "F"), load_default="C")
    country = Text(load_default=None, metadata=about("An ISO 3166 code, for holidays.", "US"))
    subdivision = Text(load_default=None, metadata=about("A state or province, for holidays.", "NY"))
    school_holidays = fields.Boolean(
        load_default=False, metadata=about("Whether models learn the effect of the region's school holidays.")
    )
    latitude = coordinate(90, "Degrees north of the load, for the sun's position.", 42.65)
    longitude = coordinate(180, "Degrees east of the load.", -73.75)
    stations = fields.List(
        Text(),
        load_default=list,
        metadata=about("Ids of the weather stations that training chooses among.", [], maxItems=MAX_STATIONS),
    )
    inputs = fields.List(
        Text(),
        load_default=list,
        metadata=about("Further numeric variables, read and learnt like weather.", ["price"], maxItems=MAX_INPUTS),
    )
    members = _names("Ids of the series that this one is the total of.", MAX_MEMBERS)
    like = _names("Ids of the series that a short history may learn from.", MAX_LIKE)
    tags = _names("Labels, for selecting many series at once.", MAX_TAGS)
    capacity = fields.Float(
        load_default=None,
        validate=validate.Range(0, min_inclusive=False),
        metadata=about("The most load that it should carry, in its own unit."),
    )
    description = Text(load_default=None, validate=validate.Length(max=500), metadata=about("Free text.", "North zone"))


class SpanSchema(Reply):
    start = time("Of the first reading.", "2024-01-01T00:00:00-05:00")
    end = time("Of the last reading.")
    readings = count(example=19065)


class SeriesSchema(SeriesSettingsSchema):
    class Meta:
        unknown = INCLUDE

    id = text(example="north")
    created_at = time()
    data = by_name(fields.Nested(SpanSchema), "What is stored of each variable.")
    active_models = by_name(fields.String(), "The id of each product's default model.", {"next-day": ID})


class IdPageQuery(Schema):
    limit = page_limit()
    cursor = Text(metadata=about("Set by the previous page's `next`."))


class SeriesPageQuery(IdPageQuery):
    tag = Text(metadata=about("Only the series with this tag."))


class SeriesListSchema(Page):
    series = many(SeriesSchema)
