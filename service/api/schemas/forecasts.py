from marshmallow import Schema, fields, validate
from webargs.fields import DelimitedList

from forecasting import PRODUCTS
from service.api.schemas.common import (
    ID,
    Moment,
    Reply,
    WarningSchema,
    about,
    by_name,
    choice,
    many,
    number,
    text,
    time,
    whole,
)
from service.api.schemas.explanations import PointExplanationSchema


class ForecastQuery(Schema):
    as_of = Moment(
        metadata=about(
            "The moment of issue; default now. Only load that had ended by then is used. `latest` is the end of the "
            "newest load reading, with all the weather that is stored."
        )
    )
    weather = choice(
        ("known", "observed"),
        "`known`: measurements before `as_of`, then the newest weather forecast issued by then, then an estimate. "
        "`observed`: measured weather throughout.",
        load_default="known",
    )
    model = fields.String(metadata=about("A model's id, or a method for its newest model. Default: the active one."))
    quantiles = DelimitedList(
        fields.Float(), validate=validate.Length(min=1), metadata=about("Default: 0.05,0.1,0.25,0.5,0.75,0.9,0.95.")
    )
    explain = fields.Boolean(load_default=False, metadata=about("Adds an explanation to each point."))
    date = fields.Date(metadata=about("For `next-day`, `peak` and `energy`: the local day, up to 7 days on."))
    hours = whole(1, 192, "For `curve`. Default: 48.")
    weeks = whole(1, 52, "For `weekly`. Default: 4.")
    threshold = fields.Float(metadata=about("For `peak`: adds the probability of exceeding this load."))
    format = choice(("json", "csv", "text"), "Default: by the Accept header, else JSON.")


class PeakHourSchema(Reply):
    start = time(example="2026-03-05T18:00:00-05:00")
    probability = number(example=0.72)


class PointSchema(Reply):
    start = time(example="2026-03-05T00:00:00-05:00")
    end = time(example="2026-03-05T01:00:00-05:00")
    value = number(example=812.4)
    quantiles = by_name(fields.Float(), "By level. They never cross.", {"0.05": 789.0, "0.5": 812.1, "0.95": 838.9})
    peak_time = time("Of `peak`: the start of the highest interval.", required=False)
    peak_hours = many(PeakHourSchema, "Of `peak`: the probability that it falls in each hour.", required=False)
    exceedance_probability = number("Of `peak`, with `threshold`.", 0.08, required=False)
    average_load = number("Of `energy`.", 1034.7, required=False)
    explanation = fields.Nested(PointExplanationSchema, metadata=about("With explain=true."))


class ModelNameSchema(Reply):
    id = text(example=ID)
    method = text(example="auto")


class ForecastSchema(Reply):
    series = text(example="north")
    product = choice(PRODUCTS, required=True)
    as_of = time(example="2026-03-04T09:00:00-05:00")
    unit = text("Of the values: the series' unit, or its energy unit for `energy`.", "MW")
    model = fields.Nested(ModelNameSchema, required=True)
    weather_source = choice(
        ("observed", "forecast", "estimated", "none"),
        "`estimated` if any part was; `none` if the model uses no weather.",
        required=True,
    )
    warnings = many(WarningSchema)
    points = many(PointSchema)
