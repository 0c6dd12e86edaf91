"""Finds out who sent a request: by its key, by the console's cookie, or anyone while the service is open."""

from flask import Response, current_app, request

from service.api.access.origins import require_own_host, require_own_origin
from service.api.blueprint import context
from service.errors import Unauthenticated
from service.operations.access.callers import ANYONE, Caller
from service.operations.access.keyring import SIGN_IN_SECONDS, Keyring

KEYRING = "clearload.keyring"

_COOKIE = "clearload_sign_in"


def is_open() -> bool:
    """Whether the service has never had a key."""
    return _keyring().is_open()


def identify() -> Caller:
    keyring = _keyring()
    if keyring.is_open():
        require_own_host(context().settings)
        require_own_origin()
        return ANYONE
    scheme, _, key = request.headers.get("Authorization", "").strip().partition(" ")
    if scheme.lower() == "bearer":
        if found := keyring.holder(key.strip()):
            return found
        raise _invalid_key()
    if (token := request.cookies.get(_COOKIE)) and (found := keyring.signed_in(token)):
        # A browser adds the cookie by itself, whichever page makes the request.
        require_own_origin()
        return found
    raise Unauthenticated("Send an API key as 'Authorization: Bearer KEY'. `clearload keys create` makes one.")


def sign_in(reply: Response, key: str) -> None:
    """Sets a cookie that then stands for the key on every route."""
    require_own_origin()
    token = _keyring().sign_in(key.strip())
    if token is None:
        raise _invalid_key()
    # Behind a proxy that ends TLS, only the browser's Origin shows the scheme that it used.
    secure = request.is_secure or request.headers.get("Origin", "").startswith("https://")
    reply.set_cookie(_COOKIE, token, max_age=SIGN_IN_SECONDS, secure=secure, httponly=True, samesite="Lax")


def sign_out(reply: Response) -> None:
    require_own_origin()
    if token := request.cookies.get(_COOKIE):
        _keyring().sign_out(token)
    reply.delete_cookie(_COOKIE, httponly=True, samesite="Lax")


def _keyring() -> Keyring:
    found: Keyring = current_app.extensions[KEYRING]
    return found


def _invalid_key() -> Unauthenticated:
    return Unauthenticated("The key is unknown or has been revoked. `clearload keys list` shows those in force.")
