"""If-Match and If-None-Match (RFC 9110, section 13), with which a client avoids undoing another's change."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from flask import Response, current_app, g, request

from service import plain_json
from service.errors import PreconditionFailed

_Found = TypeVar("_Found")

ETAG = {"ETag": {"description": "Of its settings, for If-Match.", "schema": {"type": "string"}}}


def etag_of(body: Mapping[str, Any], settings: Iterable[str]) -> str:
    """It covers only what a write can set, so that a new reading does not get a change of settings refused."""
    return hashlib.sha256(plain_json.dumps([body[name] for name in settings]).encode()).hexdigest()[:32]


def etag_header(etag: str) -> dict[str, str]:
    return {"ETag": f'"{etag}"'}


def precondition(etag: Callable[[_Found], str]) -> Callable[[_Found | None], None] | None:
    """The request's, if it has one, for an operation to call with what it finds under its lock."""
    if not _is_conditional():
        return None
    return lambda found: _require(found is not None, None if found is None else etag(found))


def check_untagged_write() -> None:
    """For the routes that pass on no ``precondition``. Their targets have no ETag, so only ``*`` can match."""
    view = current_app.view_functions[str(request.endpoint)]
    if g.get("writes") and not hasattr(view, "takes_preconditions"):
        # If the target does not exist, the view answers 404.
        _require(True, None)


def check_read(reply: Response) -> Response:
    """If-Match on a read. If-None-Match is left to the forecasts' cache."""
    if "HTTP_IF_MATCH" not in request.environ or request.method not in ("GET", "HEAD") or reply.status_code >= 400:
        return reply
    etag, is_weak = reply.get_etag()
    try:
        _require_match(True, None if is_weak else etag)
    except PreconditionFailed as error:
        return current_app.make_response(current_app.handle_user_exception(error))
    return reply


def _is_conditional() -> bool:
    return "HTTP_IF_MATCH" in request.environ or "HTTP_IF_NONE_MATCH" in request.environ


def _require(exists: bool, etag: str | None) -> None:
    if "HTTP_IF_MATCH" in request.environ:
        _require_match(exists, etag)
    if exists and request.if_none_match.star_tag:
        raise PreconditionFailed("If-None-Match is *, but this exists already. Leave the header out to change it.")
    if etag and request.if_none_match.contains_weak(etag):
        raise PreconditionFailed("If-None-Match names the current ETag. Leave the header out to change it.")


def _require_match(exists: bool, etag: str | None) -> None:
    if not exists:
        raise PreconditionFailed("If-Match was sent, but this does not exist. Leave the header out to create it.")
    if request.if_match.star_tag:
        return
    if etag is None:
        raise PreconditionFailed("This has no ETag that If-Match could match. Leave the header out, or send *.")
    if not request.if_match.is_strong(etag):
        raise PreconditionFailed("If-Match does not name the current ETag. GET this again to see what has changed.")
