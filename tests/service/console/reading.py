"""Reads a page without a browser."""

import html
import json
import re

NORTH = "/console/series/north"
SERIES_PAGES = (
    "", "/row", "/why", "/why/tree", "/why/network", "/why/drivers", "/what-if", "/adjust", "/accuracy", "/models",
    "/backtests", "/data", "/data/history", "/next-hour", "/weekly", "/schedules",
)  # fmt: skip


def source(client, path, status=200, **query):
    reply = client.get(path, query_string=query)
    assert (reply.status_code, reply.mimetype) == (status, "text/html"), (path, reply.text[-800:])
    return reply.text


def text(client, path, status=200, **query):
    markup = re.sub(r"<script.*?</script>", "", source(client, path, status, **query), flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def chart(client, path, **query):
    return json.loads(re.search(r'<script type="application/json">(.*?)</script>', source(client, path, **query))[1])


def line(found, name):
    return [value for value in found["lines"][name] if value is not None]


def link(client, path, label, **query):
    return html.unescape(re.search(rf'href="([^"]*)"[^>]*>{label}<', source(client, path, **query))[1])
