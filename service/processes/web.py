"""Gunicorn, on a socket that is already listening."""

from flask import Flask
from gunicorn.app.base import BaseApplication

from service.app import create_app
from service.operations.context import Context
from service.processes.supervisor import DRAIN_SECONDS
from service.settings import Settings


class WebServer(BaseApplication):
    def __init__(self, settings: Settings, descriptor: int, workers: int) -> None:
        self._settings = settings
        self._options = {
            "bind": f"fd://{descriptor}",
            "workers": workers,
            # With threads, a slow upload holds up no forecast and does not look like a hung worker.
            "worker_class": "gthread",
            "threads": 4,
            "preload_app": True,
            "timeout": 120,
            "graceful_timeout": DRAIN_SECONDS,
            "loglevel": "warning",
            "control_socket_disable": True,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            # Older releases have no control socket to turn off.
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Flask:
        return create_app(Context(self._settings))
