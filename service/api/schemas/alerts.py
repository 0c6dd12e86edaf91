from marshmallow import Schema, fields, validate

from service.api.schemas.common import Page, Reply, Text, about, choice, many, page_limit, text, time
from service.operations.alerts.kinds import KINDS, SEVERITIES


class AlertQuery(Schema):
    tag = Text(metadata=about("Only the series with this tag."))
    series = fields.List(Text(), metadata=about("Only these series. Repeat it, or put commas between the ids."))
    code = choice(KINDS, "Only this kind of alert.")
    severity = choice(SEVERITIES)
    limit = page_limit()
    cursor = Text(validate=validate.Length(max=200), metadata=about("Set by the previous page's `next`."))


class AlertSchema(Reply):
    series = text(example="north")
    code = text("Stable, for programs. A series has one alert at most of each.", "stale_load")
    severity = choice(SEVERITIES, "`alarm` if forecasts are in doubt, or the load is at risk.", required=True)
    title = text("A few words, as in the console.", "Load is late")
    since = time("When it began, or was first noticed.")
    detail = text("The cause and the remedy.", "The newest load is 5.0 hours old. Check the feed from the meter.")


class AlertListSchema(Page):
    alerts = many(AlertSchema)
