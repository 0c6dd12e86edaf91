"""Gunicorn, on a socket that is already listening."""

import gc
import ipaddress
import logging
import os
import socket
import threading
import time
from collections.abc import Iterable, Sequence
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from gunicorn import glogging, util
from gunicorn.app.base import BaseApplication
from gunicorn.workers.gthread import ThreadWorker
from werkzeug.middleware.proxy_fix import ProxyFix

from service.api.problems import problem
from service.app import create_app
from service.operations.context import Context
from service.processes.supervisor import DRAIN_SECONDS
from service.processes.warmup import warm_up
from service.settings import Settings

_ORPHAN_SECONDS = 2


class WebServer(BaseApplication):
    def __init__(self, settings: Settings, descriptor: int) -> None:
        self._settings = settings
        self._options = {
            "bind": f"fd://{descriptor}",
            "workers": settings.web_workers,
            # With threads, a slow upload holds up no forecast and does not look like a hung worker.
            "worker_class": _Worker,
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
            # Older releases have no control socket to turn off.
            if name in self.cfg.settings:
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


class _Worker(ThreadWorker):
    def run(self) -> None:
        threading.Thread(target=self._end_with_arbiter, name="arbiter-watch", daemon=True).start()
        super().run()

    def murder_pending(self) -> None:
        """A connection that has sent nothing, such as a browser's spare one, must not hold up a shutdown."""
        if not self.alive:
            for connection in self.pending_conns:
                connection.timeout = 0
        super().murder_pending()

    def _end_with_arbiter(self) -> None:
        """Only the arbiter enforces a time limit on draining, and it may have been killed."""
        while os.getppid() == self.ppid:
            time.sleep(0.5)
        time.sleep(_ORPHAN_SECONDS)
        os._exit(0)


def _write_problem(client: socket.socket, status: int, reason: str, message: str) -> None:
    reply = problem(status, reason.lower().replace(" ", "_"), message or reason)
    headers = "".join(f"{name}: {value}\r\n" for name, value in reply.headers)
    util.write_nonblock(
        client, f"HTTP/1.1 {status} {reason}\r\nConnection: close\r\n{headers}\r\n".encode() + reply.data
    )
