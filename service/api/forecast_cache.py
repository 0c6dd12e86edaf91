"""Forecast replies, kept ready to send, and their ETags.

An entry is used only after the database has said that its series, with any stations and members, is unchanged, so no
replica serves a stale one.
"""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import dataclass
from functools import wraps

from flask import Response, current_app, request

from forecasting.core.clock import Clock
from service.api import access
from service.api.blueprint import View, context
from service.operations.forecasts.forecasts import ServedForecast, is_unchanged
from service.storage.series.state import State

MAX_BYTES = 32 * 2**20
"""In one process."""

_ENTRY_BYTES = 2048
"""What an entry weighs apart from its body and its key."""
_AS_OF = "Clearload-As-Of"


@dataclass(frozen=True)
class _Entry:
    state: State
    body: bytes
    headers: dict[str, str]
    as_of: str
    clock: Clock
    moments: range | None
    """For a forecast as of now: the seconds in which it holds."""
    weight: int


class _Entries:
    """Drops the one that was used longest ago."""

    def __init__(self) -> None:
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._weight = 0
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> _Entry | None:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
            return self._entries.get(key)

    def put(self, key: Hashable, entry: _Entry) -> None:
        if entry.weight > MAX_BYTES // 8:
            return
        with self._lock:
            if replaced := self._entries.pop(key, None):
                self._weight -= replaced.weight
            self._entries[key] = entry
            self._weight += entry.weight
            while self._weight > MAX_BYTES:
                self._weight -= self._entries.popitem(last=False)[1].weight


def cached(view: View) -> View:
    """Goes above the parsing of the query, which would cost a repeat more than all the rest."""

    @wraps(view)
    def recall(series_id: str, product: str) -> Response:
        entry = _entries().get(_key())
        if entry is not None:
            now = context().now()
            if (entry.moments is None or now in entry.moments) and is_unchanged(context(), series_id, entry.state):
                return _reply(entry, entry.as_of if entry.moments is None else entry.clock.text(now))
        made: Response = view(series_id=series_id, product=product)
        return made

    return recall


def remembered(reply: Response, served: ServedForecast, *, as_of_now: bool) -> Response:
    """The reply with its ETag, or a 304."""
    series, body, as_of = served.series, reply.get_data(), served.forecast.as_of
    headers = {name: value for name, value in reply.headers if name != "Content-Length"}
    content = body + repr(headers).encode()
    # As of now, the same forecast comes with another time each second. That is what a weak ETag is for.
    digest = hashlib.sha256(content.replace(as_of.isoformat().encode(), b"", 1) if as_of_now else content).hexdigest()
    headers |= {"ETag": f'{"W/" if as_of_now else ""}"{digest[:32]}"', "Cache-Control": "private, no-cache"}
    entry = _Entry(
        served.state,
        body,
        headers,
        as_of.isoformat(),
        series.clock,
        range(int(as_of.timestamp()), served.holds_until) if as_of_now else None,
        len(body) + sum(map(len, _key())) + _ENTRY_BYTES,
    )
    if not served.is_troubled:
        _entries().put(_key(), entry)
    return _reply(entry, entry.as_of)


def _reply(entry: _Entry, as_of: str) -> Response:
    headers, body = entry.headers, entry.body
    if as_of != entry.as_of and _AS_OF in headers:
        headers = {**headers, _AS_OF: as_of}
    elif as_of != entry.as_of:
        body = body.replace(entry.as_of.encode(), as_of.encode(), 1)
    tag = headers["ETag"].removeprefix("W/").strip('"')
    if "HTTP_IF_NONE_MATCH" in request.environ and request.if_none_match.contains_weak(tag):
        return Response(None, 304, headers)
    return Response(body, 200, headers)


def _key() -> tuple[str, bytes, str, frozenset[str] | tuple[()]]:
    """What a total's reply says of its members depends on the series that the key reaches."""
    return request.path, request.query_string, request.environ.get("HTTP_ACCEPT", ""), access.caller().series or ()


def _entries() -> _Entries:
    extensions = current_app.extensions
    found: _Entries = extensions.get(__name__) or extensions.setdefault(__name__, _Entries())
    return found
