"""What a browser may do with the pages."""

import base64
import hashlib

from flask import Response

from service.console.blueprint import routes

# Plotly adds an empty style element, and fills it through the object model, which no markup can do.
_EMPTY = base64.b64encode(hashlib.sha256(b"").digest()).decode()

POLICY = (
    f"default-src 'none'; script-src 'self'; style-src 'self' 'sha256-{_EMPTY}'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


@routes.after_request
def _restrict(reply: Response) -> Response:
    reply.headers["Content-Security-Policy"] = POLICY
    # With no-referrer, a form's Origin would be "null", and the guard would take it for another site's.
    reply.headers["Referrer-Policy"] = "same-origin"
    reply.headers["Cross-Origin-Resource-Policy"] = "same-origin"
    # Only files say otherwise. A page must not come back from the cache after its reader has signed out.
    reply.headers.setdefault("Cache-Control", "no-store")
    return reply
