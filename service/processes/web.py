"""Gunicorn, on a socket that is already listening."""

import gc
import ipaddress
import logging
import socket
from collections.abc import Iterable, Sequence
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from gunicorn import glogging, util
from gunicorn.app.base import BaseApplication
from werkzeug.middleware.proxy_fix import ProxyFix

from service.api.problems import problem
from service.app import create_app
from service.operations.context import Context
from service.processes.supervisor import DRAIN_SECONDS
from service.processes.warmup import warm_up
from service.processes.web_worker import WebWorker
from service.settings import Settings


class WebServer(BaseApplication):
    def __init__(self, settings: Settings, descriptor: int) -> None:
        self._settings = settings
        self._options = {
            "bind": f"fd://{descriptor}",
            "workers": settings.web_workers,
            # With threads, a slow upload holds up no forecast and does not look like a hung worker.
            "worker_class": WebWorker,
            "threads": 4,
            "preload_app": True,
            "timeout": 120,
            "graceful_timeout": DRAIN_SECONDS,
            # Longer than proxies keep an idle connection, so that none is closed just as it is used again.
            "keepalive": 75,
            "limit_request_line": 8190,
            "forwarded_allow_ips": "",
            "logger_class": _SharedLog,
            "control_socket_disable": True,
        }
        # Gunicorn has no setting for the page with which it refuses a malformed request.
        util.write_error = _write_problem
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIApplication:
        app = create_app(Context(self._settings))
        warm_up()
        # The collector would otherwise walk, and so copy, the pages that the workers share.
        gc.freeze()
        return behind_proxies(app, self._settings.trusted_proxies)


def behind_proxies(app: WSGIApplication, networks: Sequence[str]) -> WSGIApplication:
    """Takes the client's address and scheme from X-Forwarded-For and -Proto, if one of these proxies sent them."""
    if not networks:
        return app
    trusted, forwarded = [ipaddress.ip_network(each) for each in networks], ProxyFix(app, x_for=1, x_proto=1)

    def dispatch(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        peer = ipaddress.ip_address(environ["REMOTE_ADDR"])
        return (forwarded if any(peer in network for network in trusted) else app)(environ, start_response)

    return dispatch


class _SharedLog(glogging.Logger):
    """Sends gunicorn's warnings through the service's own handler."""

    def setup(self, cfg: Any) -> None:
        self.loglevel = logging.WARNING
        self.error_log.propagate = True


def _write_problem(client: socket.socket, status: int, reason: str, message: str) -> None:
    reply = problem(status, reason.lower().replace(" ", "_"), message or reason)
    headers = "".join(f"{name}: {value}\r\n" for name, value in reply.headers)
    util.write_nonblock(
        client, f"HTTP/1.1 {status} {reason}\r\nConnection: close\r\n{headers}\r\n".encode() + reply.data
    )
