"""Trading an API key for a cookie, and giving it up."""

import re

from flask import Response, make_response, redirect, request
from flask.typing import ResponseReturnValue

from service.api import access
from service.console.blueprint import routes
from service.console.rendering import render, url
from service.errors import Unauthenticated

_LONGEST_FORM = 8192


@routes.route("/sign-in", methods=["GET", "POST"])
@access.public
def sign_in() -> ResponseReturnValue:
    if access.is_open():
        return _see(url("overview"))
    if request.method != "POST":
        return render("sign_in.html", problem=None)
    request.max_content_length = _LONGEST_FORM
    reply = _see(_destination())
    try:
        access.sign_in(reply, request.form.get("key", ""))
    except Unauthenticated as error:
        return render("sign_in.html", problem=error), 401, {"WWW-Authenticate": "Bearer"}
    return reply


@routes.post("/sign-out")
@access.needs("read")
@access.filters_series
def sign_out() -> Response:
    reply = _see(url("sign_in"))
    access.sign_out(reply)
    return reply


def _destination() -> str:
    """The page that was asked for, if it is one of the console's, so that no link can lead on to another site."""
    wanted, home = request.args.get("next", ""), url("overview")
    is_own = re.fullmatch(re.escape(home) + r"(\w[\w.-]*+/?)*+(\?[!-~]*)?", wanted, re.ASCII)
    return wanted if is_own else home


def _see(location: str) -> Response:
    return make_response(redirect(location, 303))
