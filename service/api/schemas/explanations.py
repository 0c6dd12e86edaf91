from marshmallow import Schema, fields

from forecasting import PRODUCTS
from forecasting.adjustments import OPERATIONS
from forecasting.explanations.comparison import SOURCES
from service.api.schemas.common import ID, Reply, about, by_name, choice, count, many, number, text, time, whole


class ExplanationQuery(Schema):
    product = choice(PRODUCTS, "Only the parts that serve this product.")
    hour = whole(0, 23, "Only the parts for this local hour.")
    month = whole(1, 12, "Only the parts for this month.")
    format = choice(("json", "text", "dot"), "`text` is for a person to read, and `dot` for Graphviz to draw.")


class EquationSchema(Reply):
    name = text(example="X1")
    expression = text("Of numbers, inputs, earlier names, `+ - * / **`, `min` and `max`.", "-4.52 + 0.00303*L3")


class ConditionSchema(Reply):
    input = text(example="max_temperature")
    values = many(fields.String(), "The input is one of these.", data_key="in", required=False)
    min = number("Inclusive; null for open.", 27.5, required=False, allow_none=True)
    max = number("Exclusive; null for open.", required=False, allow_none=True)
    missing = fields.Boolean(metadata=about("Whether a missing input also matches."))


class RuleSchema(Reply):
    conditions = many(ConditionSchema)
    value = number(example=1412.0)
    std = number("The spread of the days that met the rule.", 38.5)
    days = count("How many did.", 41)


class DriverSchema(Reply):
    name = text(example="temperature")
    importance = number("A part's importances add up to 1.", 0.31)


class PartSchema(Reply):
    name = text(example="Next-day load at 11:00")
    products = many(fields.String(), example=["next-day"])
    unit = text("Of what the part gives.", "MW")
    hour = count("Absent if it serves every hour.", 11, required=False)
    month = count("Absent if it serves every month.", required=False)
    inputs = by_name(fields.String(), "Each input in words, with its unit.", {"L3": "Load at 02:00 yesterday (MW)"})
    equations = many(EquationSchema, required=False)
    polynomial = fields.Nested(
        EquationSchema, metadata=about("Of `gmdh`, if short: the equations multiplied out in the inputs' own units.")
    )
    rules = many(RuleSchema, required=False)
    drivers = many(DriverSchema, required=False)


class ModelExplanationSchema(Reply):
    kind = choice(("equations", "rules", "drivers"), required=True)
    summary = text("How to read the parts.")
    parts = many(PartSchema, "One for each sub-model.")


class AdjustmentStepSchema(Reply):
    id = text(example=ID)
    operation = choice(OPERATIONS, required=True)
    amount = number(example=40.0)
    reason = text(example="Pump test at the waterworks")
    author = text(example="day-shift")
    change = number("What it added to this point.", 40.0)


class ReferenceSchema(Reply):
    start = time("Of the interval, of the peak's interval, or for `energy` of the day.", "2026-03-01T18:00:00-05:00")
    value = number(example=1180.0)
    source = choice(
        SOURCES,
        "`forecast` if any of it is still to be measured; `estimated` if it rests on filled gaps.",
        required=True,
    )


class DayComparisonSchema(Reply):
    reference = fields.Nested(ReferenceSchema, required=True)
    changes = by_name(
        fields.Float(),
        "They add up to `value` less the reference's. The causes are `calendar`, each weather variable and input that "
        "the model uses, `events` and `adjustments` if there are any, and `other` for the rest.",
        {"calendar": 205.0, "temperature": 31.5, "other": -4.5},
    )
    summary = text(example="Monday's peak is 232 MW above Sunday's, mostly because it is a working day.")


class PointExplanationSchema(Reply):
    inputs = by_name(fields.Raw(allow_none=True), "Each input's value; null if it was missing.", {"L3": 1712.0})
    meanings = by_name(fields.String(), "Each input in words.", {"L3": "Load at 02:00 yesterday (MW)"})
    equations = many(EquationSchema, "Evaluated in order, the last gives the value.", required=False)
    polynomial = fields.Nested(
        EquationSchema,
        metadata=about("Of `gmdh`, if short: the equations up to `Load`, multiplied out in the inputs' own units."),
    )
    rule = fields.Nested(RuleSchema, metadata=about("The inputs meet its conditions, and its value is the point's."))
    contributions = by_name(fields.Float(), "They add up to the value.", required=False)
    weights = by_name(fields.Float(), "The share of each member of a combination.", required=False)
    sensitivities = by_name(fields.Float(), "Change of the value for one unit of each input.", required=False)
    similar_days = many(fields.String(), required=False)
    memberships = by_name(fields.Dict(values=fields.Float()), "Each input's grade in each fuzzy set.", required=False)
    adjustments = many(AdjustmentStepSchema, "The steps from `model_value` to `value`, in order.", required=False)
