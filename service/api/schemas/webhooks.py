from marshmallow import Schema, fields, validate

from service.api.schemas.common import ID, Page, PageQuery, Reply, Text, about, by_name, choice, count, many, text, time
from service.api.schemas.jobs import JobErrorSchema
from service.storage.delivery.outbox import STATUSES
from service.storage.delivery.webhooks import EVENTS
from service.storage.ids import PATTERN

_URL = "Its host must be in `CLEARLOAD_WEBHOOK_HOSTS`."
_UTC = "2026-03-05T14:00:00+00:00"
_NAME = validate.Regexp(f"^{PATTERN}$", error="Must be 1 to 100 letters, digits, dots, hyphens or underscores.")


class _WebhookFields(Schema):
    events = fields.List(choice(EVENTS), validate=validate.Length(1, 20), metadata=about("Default: all of them."))
    description = Text(validate=validate.Length(max=500), allow_none=True)


class NewWebhookSchema(_WebhookFields):
    url = Text(required=True, validate=validate.Length(max=2000), metadata=about(_URL))
    tag = Text(validate=validate.Length(1, 100), metadata=about("Only events of the series that have this tag."))
    series = fields.List(
        Text(validate=_NAME), validate=validate.Length(1, 1000), metadata=about("Only events of these series.")
    )


class WebhookChangeSchema(_WebhookFields):
    url = Text(validate=validate.Length(max=2000), metadata=about(_URL))
    enabled = fields.Boolean(metadata=about("While it is false, nothing is sent and new events are not kept for it."))


class WebhookSchema(Reply):
    id = text(example=ID)
    url = text(example="https://ems.example.com/hooks/clearload")
    events = many(choice(EVENTS))
    tag = text(example="feeders", allow_none=True)
    series = many(fields.String(), example=["north"], allow_none=True)
    description = text(allow_none=True)
    enabled = fields.Boolean(required=True)
    pending = count("Messages that wait to be sent, or to be sent again.", 0)
    failed = count("Messages that were given up.", 0)
    created_at = time("In UTC.", _UTC)


class CreatedWebhookSchema(WebhookSchema):
    secret = text("Verifies the signatures. No other reply shows it.", "whsec_…")


class WebhookListSchema(Page):
    webhooks = many(WebhookSchema)


class DeliveryQuery(PageQuery):
    status = choice(STATUSES)


class DeliverySchema(Reply):
    id = text("The `webhook-id` header, which is the same on every attempt.", f"msg_{ID}")
    status = choice(STATUSES, required=True)
    message = by_name(None, "The body, with its `type`, `timestamp` and `data`.")
    attempts = count(example=1)
    error = fields.Nested(JobErrorSchema, required=True, allow_none=True, metadata=about("Of the last attempt."))
    next_attempt_at = time("At the earliest. Null unless it is pending.", _UTC, allow_none=True)
    finished_at = time(example=_UTC, allow_none=True)


class DeliveryListSchema(Page):
    deliveries = many(DeliverySchema)
