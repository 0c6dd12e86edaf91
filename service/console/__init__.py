"""The dispatcher's pages."""

from flask import Flask


def register(app: Flask) -> None:
    """Adds the pages under /console/."""
