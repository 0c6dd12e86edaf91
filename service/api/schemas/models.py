from marshmallow import Schema, fields, validate

from forecasting import METHODS, PRODUCTS
from service.api.schemas.common import (
    ID,
    Moment,
    Page,
    Reply,
    about,
    by_name,
    choice,
    count,
    many,
    number,
    text,
    time,
)
from service.operations.models.activation import POLICIES


class ParameterSchema(Reply):
    name = text()
    type = choice(("boolean", "integer", "number", "string"), required=True)
    default = fields.Raw(required=True)
    description = text()
    choices = many(fields.String(), allow_none=True)
    minimum = number(allow_none=True)
    maximum = number(allow_none=True)


class MethodSchema(Reply):
    name = text(example="gmdh")
    summary = text()
    source = text("The publication that it follows.")
    products = many(fields.String(), example=["next-hour", "next-day"])
    min_days = count("Days of load that training needs.", 28)
    needs_temperature = fields.Boolean(required=True)
    parameters = many(ParameterSchema)


class MethodListSchema(Page):
    methods = many(MethodSchema)


class TrainingSchema(Schema):
    method = choice(METHODS, load_default="auto")
    start = Moment(allow_none=True, metadata=about("A date or a time. Default: the first reading.", "2023-01-01"))
    end = Moment(allow_none=True, metadata=about("Left out. Default: after the last reading.", "2026-01-01"))
    params = fields.Dict(metadata=about("The method's parameters, as GET /v1/methods lists them.", {}))
    activate = choice(
        POLICIES,
        "By default an `auto` model is activated, and any other only for products that have no active model or one "
        "of the same method. `if-better` compares it with the active model on the same recent days.",
    )


class ActivationSchema(Schema):
    products = fields.List(choice(PRODUCTS), validate=validate.Length(min=1), metadata=about("Default: all it serves."))


class ModelWeatherSchema(Reply):
    variables = many(fields.String(), "The weather variables and inputs that it uses.", ["temperature"])
    left_out = by_name(fields.String(), "Those that training had and did not use, each with the reason.", {})
    stations = by_name(
        fields.Float(), "Each station's weight. `(own)` is the series' own weather.", {"albany": 0.7, "(own)": 0.3}
    )


class ScoreSchema(Reply):
    mape = number("In percent. Null where load nears zero.", 1.6, allow_none=True)
    mae = number(example=17.2)
    rmse = number(example=23.9)
    bias = number("The mean of forecast less measured.", -0.4)
    count = count("Points scored. With none, the other figures say nothing.", 8760)


class LenderSchema(Reply):
    series = text(example="north")
    model_id = text("The model that was borrowed. The borrower keeps it, even once it has been deleted.", ID)
    weight = number("Its share of each forecast.", 0.7)


class BorrowingSchema(Reply):
    own_weight = number("The share of the model that was trained on the series' own history.", 0.3)
    lenders = many(LenderSchema, "The heaviest first. A key that is limited to some series sees only those.")
    left_out = by_name(fields.String(), "The other series in `like`, each with the reason.", {})


class ReconciliationSchema(Reply):
    method = choice(("bottom-up", "mint"), required=True)
    detail = text("Why it was chosen.")
    weights = by_name(fields.Float(), "Under MinT, the share of the gap that each member takes.", {})
    validation = by_name(
        fields.Float(),
        "Mean absolute errors of both on held-out days. Null if they were not compared.",
        allow_none=True,
    )


class ModelSchema(Reply):
    id = text(example=ID)
    series = text(example="north")
    method = text(example="auto")
    params = by_name(None, "Every parameter's value.", {})
    products = many(fields.String(), "What it serves.", ["next-hour", "next-day", "peak", "energy", "curve"])
    active_for = many(fields.String(), "The products for which it is the default.", ["next-day"])
    start = time("Of the training span.", "2023-01-01T00:00:00-05:00")
    end = time("Of the training span.", "2026-01-01T00:00:00-05:00")
    scores = by_name(
        fields.Nested(ScoreSchema),
        "Out-of-sample errors by product.",
        {"next-day": {"mape": 1.6, "mae": 17.2, "rmse": 23.9, "bias": -0.4, "count": 8760}},
    )
    weather = fields.Nested(
        ModelWeatherSchema, required=True, allow_none=True, metadata=about("Null if an earlier release trained it.")
    )
    borrowing = fields.Nested(
        BorrowingSchema, required=True, allow_none=True, metadata=about("Null unless `auto` was trained with `like`.")
    )
    reconciliation = fields.Nested(
        ReconciliationSchema, required=True, allow_none=True, metadata=about("Null unless it is the model of a total.")
    )
    job_id = text("The job that trained it.", ID)
    created_at = time()


class ModelListSchema(Page):
    models = many(ModelSchema)
