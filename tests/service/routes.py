"""Every route that the application has, for tests that must hold for routes yet to be written too."""

import re
from dataclasses import dataclass, field

_VALUES = {"series_id": "north", "product": "next-day", "issued_at": "2025-03-05"}
_OWNED = {"model_id", "job_id", "backtest_id"}


@dataclass(frozen=True)
class Route:
    method: str
    rule: str
    example: dict | None = field(repr=False)
    """The JSON body that the API reference shows."""

    @property
    def names(self):
        return set(re.findall(r"(\w+)>", self.rule))

    @property
    def owned(self):
        return bool(self.names & _OWNED)

    def path(self, **values):
        return re.sub(r"<[^>]*?(\w+)>", lambda found: (_VALUES | values).get(found[1], "1"), self.rule)


def routes(app, prefix="/"):
    paths = app.test_client().get("/openapi.json").json["paths"]

    def example(method, rule):
        operation = paths.get(re.sub(r"<[^>]*?(\w+)>", r"{\1}", rule), {}).get(method.lower(), {})
        return operation.get("requestBody", {}).get("content", {}).get("application/json", {}).get("example")

    found = [
        Route(method, rule.rule, example(method, rule.rule))
        for rule in app.url_map.iter_rules()
        for method in sorted(rule.methods - {"HEAD", "OPTIONS"})
        if rule.rule.startswith(prefix)
    ]
    assert found
    return found
