from marshmallow import fields

from forecasting import PRODUCTS
from service.api.schemas.common import ID, Moment, Page, PageQuery, about, choice, many, text, time
from service.api.schemas.forecasts import ForecastSchema, ForecastTableQuery


class LatestIssuedForecastQuery(ForecastTableQuery):
    product = choice(PRODUCTS, load_default="next-day")
    date = fields.Date(metadata=about("The local day that was forecast. Default: any."))


class IssuedForecastQuery(PageQuery):
    product = choice(PRODUCTS, "Only this product.")
    date = fields.Date(metadata=about("Only those with points on this local day."))
    start = Moment(metadata=about("Only those with points after this."))
    end = Moment(metadata=about("Only those with points before this."))


class IssuedForecastSchema(ForecastSchema):
    id = text(example=ID)
    issued_at = time("When it entered the archive. Well after `as_of` for a run that was made up.")
    schedule_id = text("Null if it was issued by POST.", ID, allow_none=True)


class IssuedForecastListSchema(Page):
    issued_forecasts = many(IssuedForecastSchema)
