from marshmallow import validate

from service.api.schemas.common import Page, Reply, Text, about, choice, many, page_limit, text, time
from service.api.schemas.selection import SelectionQuery
from service.operations.alerts.kinds import KINDS, SEVERITIES


class AlertQuery(SelectionQuery):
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
