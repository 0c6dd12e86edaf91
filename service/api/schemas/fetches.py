from marshmallow import Schema, fields

from service.api.schemas.common import Reply, WarningSchema, about, choice, count, many, text, time
from service.operations.weather.fetch_status import STATUSES


class FetchQuery(Schema):
    history = fields.Boolean(load_default=False, metadata=about("Ask for all of its past again, to fill any gaps."))


class FetchErrorSchema(Reply):
    code = text(example="provider_timeout")
    detail = text("The cause and the remedy.")


class FetchSchema(Reply):
    status = choice(STATUSES, "`off` until the operator turns the provider on.", required=True)
    attempted_at = time("When the last fetch began.", allow_none=True)
    succeeded_at = time("When one last ended with no error.", allow_none=True)
    next_at = time("Null while it is off or running.", allow_none=True)
    failures = count("How many fetches in a row have failed.", 0)
    error = fields.Nested(FetchErrorSchema, required=True, allow_none=True, metadata=about("Of the last fetch."))
    warnings = many(WarningSchema, "Of the newest run.")
