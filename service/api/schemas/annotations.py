from marshmallow import Schema, fields, validate

from forecasting.adjustments import OPERATIONS
from forecasting.events import KINDS
from service.api.schemas.common import ID, Moment, Page, PageQuery, Reply, Text, about, choice, many, number, text, time

_KIND = (
    "Models learn the effect of an `event` from earlier ones of the same name. A `holiday` also counts as a public "
    "holiday, so it has an effect the first time. A `working_day` makes a weekend day or a holiday count as a day of "
    "work. The load of an `outage` is treated as not measured."
)
_OPERATION = "`add` the amount, `scale` by it (1.05 adds 5%), or `set` the load to it."


def _line(longest: int, description: str, example: str) -> Text:
    checks = [validate.Length(max=longest), validate.Regexp(r"\s*\S", error="Must not be blank.")]
    return Text(required=True, validate=checks, metadata=about(description, example))


class _NewPeriod(Schema):
    start = Moment(required=True, metadata=about("A date or a time.", "2026-12-24"))
    end = Moment(allow_none=True, metadata=about("Left out. Default, if `start` is a date: the next.", "2027-01-02"))


class NewEventSchema(_NewPeriod):
    name = _line(100, "The same for every occurrence.", "Winter closure")
    kind = choice(KINDS, _KIND, load_default="event")


class NewAdjustmentSchema(_NewPeriod):
    operation = choice(OPERATIONS, _OPERATION, required=True)
    amount = number("In the series' unit, or a factor.", 35.0)
    reason = _line(500, "Why.", "Smelter restarts")
    author = _line(100, "Who.", "Day desk")


class AnnotationQuery(PageQuery):
    start = Moment(metadata=about("Only those that end after this."))
    end = Moment(metadata=about("Only those that start before this."))
    include_withdrawn = fields.Boolean(load_default=False)


class EventQuery(AnnotationQuery):
    name = Text(metadata=about("Only those of this name."))
    kind = choice(KINDS, "Only those of this kind.")


class _Period(Reply):
    id = text(example=ID)
    start = time()
    end = time(example="2026-03-05T17:00:00-05:00")


class EventSchema(_Period):
    name = text(example="Winter closure")
    kind = choice(KINDS, _KIND, required=True)
    created_at = time()
    withdrawn_at = time("Null while it is in force.", allow_none=True)


class AppliedAdjustmentSchema(_Period):
    operation = choice(OPERATIONS, _OPERATION, required=True)
    amount = number(example=35.0)
    reason = text(example="Smelter restarts")
    author = text(example="Day desk")


class AdjustmentSchema(AppliedAdjustmentSchema):
    created_at = time()
    withdrawn_at = time("Null while it is in force.", allow_none=True)


class EventListSchema(Page):
    events = many(EventSchema)


class AdjustmentListSchema(Page):
    adjustments = many(AdjustmentSchema)
