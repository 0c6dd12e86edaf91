from service.api.schemas.common import Moment, Page, PageQuery, Reply, Text, about, choice, many, text, time
from service.storage.access.audit import OUTCOMES


class AuditQuery(PageQuery):
    key = Text(metadata=about("Only what the key of this name did."))
    series = Text(metadata=about("Only what was done to this series."))
    outcome = choice(OUTCOMES)
    start = Moment(metadata=about("A date or a time; UTC unless it has an offset."))
    end = Moment(metadata=about("Left out of the period."))


class AuditEntrySchema(Reply):
    time = time("In UTC.", "2026-03-05T14:00:00+00:00")
    key = text("The key's name. Null on the command line, and while the service is open.", "ems", allow_none=True)
    action = text("The route's `operationId`, `create_key` or `revoke_key`.", "upload_observations")
    outcome = choice(OUTCOMES, "`refused` if the key's role or series did not allow it.", required=True)
    series = text(example="north", allow_none=True)
    target = text("The request, or the name of the key acted on.", "POST /v1/series/north/observations")
    address = text("Of the client.", "192.0.2.7", allow_none=True)
    request_id = text("As in the service's log.", allow_none=True)


class AuditListSchema(Page):
    entries = many(AuditEntrySchema)
