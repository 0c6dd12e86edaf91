"""Request ids, request logs and metrics."""

from flask import Flask


def register(app: Flask) -> None:
    """Watches every request, and adds /metrics."""
