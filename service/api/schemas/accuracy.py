from marshmallow import Schema, fields

from forecasting import PRODUCTS
from forecasting.evaluation.drift import DEGRADED_RATIO
from service.api.schemas.common import Moment, Reply, about, choice, count, many, number, text, time
from service.api.schemas.figures import FiguresSchema, UnscoredSchema
from service.operations.forecasts.accuracy import DEFAULT_DAYS


class AccuracyQuery(Schema):
    start = Moment(metadata=about(f"A date or a time. Default: {DEFAULT_DAYS} days before `end`."))
    end = Moment(metadata=about("Left out. Default: now."))
    product = choice(PRODUCTS, "Default: every product that was issued.")


class LeadFiguresSchema(FiguresSchema):
    lead_hours_from = count("From `as_of` to the start of the point.", 12)
    lead_hours_to = count("Left out.", 24)


class DayFiguresSchema(FiguresSchema):
    date = text("The local day on which the points start.", "2026-03-05")


class AdjustmentEffectSchema(Reply):
    count = count("Scored points that an adjustment touched.", 6)
    model_mae = number("Of the model's own values there.", 48.0)
    adjusted_mae = number("Of the values as issued.", 11.5)
    helped = fields.Boolean(required=True)


class DriftSchema(Reply):
    degraded = fields.Boolean(required=True, metadata=about(f"Whether `ratio` is above {DEGRADED_RATIO:g}.", False))
    start = text("The first of the recent days.", "2026-02-26")
    end = text("Left out.", "2026-03-05")
    days = count("Days with a scored point.", 7)
    recent_mae = number(example=21.0)
    expected_mae = number("From the validation of the models that issued them.", 17.5)
    ratio = number(example=1.2)
    detail = text("The same in words.")


class ProductAccuracySchema(Reply):
    product = choice(PRODUCTS, required=True)
    unit = text(example="MW")
    issues = count("Issued forecasts with a point in the period.", 30)
    fallbacks = count("How many of them came from a fallback.", 0)
    late = count("How many were made only once their first point was over.", 0)
    overall = fields.Nested(FiguresSchema, required=True)
    by_lead = many(LeadFiguresSchema)
    by_day = many(DayFiguresSchema)
    adjustments = fields.Nested(
        AdjustmentEffectSchema, required=True, allow_none=True, metadata=about("Null if no scored point was adjusted.")
    )
    drift = fields.Nested(
        DriftSchema, required=True, allow_none=True, metadata=about("Null while too few days are scored to tell.")
    )


class AccuracySchema(Reply):
    series = text(example="north")
    start = time(example="2026-02-03T00:00:00-05:00")
    end = time()
    degraded = fields.Boolean(
        required=True, metadata=about("Whether any product's recent error is well above its validation error.", False)
    )
    unscored = fields.Nested(UnscoredSchema, required=True)
    products = many(ProductAccuracySchema)
