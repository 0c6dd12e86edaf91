"""Keeps other sites' pages from driving the service through a browser that can reach it."""

import ipaddress
from urllib.parse import urlsplit

from flask import request

from service.errors import Forbidden
from service.settings import Settings


def require_own_host(settings: Settings) -> None:
    """A page whose own name has been pointed at this machine would otherwise count as the same origin."""
    header = request.headers.get("Host", "localhost")
    if not _is_own(_name(header), settings):
        raise Forbidden(
            f"The service has no key, so it does not answer to the name {header[:100]!r}. Use localhost, create a key "
            "with `clearload keys create`, or add the name to CLEARLOAD_ALLOWED_HOSTS.",
            code="foreign_host",
        )


def require_own_origin() -> None:
    origin, site = request.headers.get("Origin"), request.headers.get("Sec-Fetch-Site")
    # The browser's own verdict also holds behind a proxy that rewrites Host. No page can set that header.
    if origin is None or site == "same-origin":
        return
    if site is not None or origin.lower().partition("://")[2] != request.headers.get("Host", "").lower():
        raise Forbidden(
            f"A page at {origin[:100]!r} may not use this service. Open the console at the service's own address.",
            code="foreign_origin",
        )


def _name(host: str) -> str:
    try:
        return "" if "@" in host or "/" in host else (urlsplit(f"//{host}").hostname or "").removesuffix(".")
    except ValueError:
        return ""


def _is_own(name: str, settings: Settings) -> bool:
    if name == "localhost" or name.endswith(".localhost") or name in settings.allowed_hosts:
        return True
    try:
        address = ipaddress.ip_address(name)
    except ValueError:
        # A name with no dot, such as a container's, cannot be registered by a stranger.
        return settings.allow_unauthenticated and bool(name) and "." not in name
    return settings.allow_unauthenticated or address.is_loopback
