"""For tests that need a program that pip does not install."""

import os

import pytest


def missing(what):
    """Skips the test, or fails it in CI, which is meant to have installed everything."""
    if os.environ.get("CI") == "true":
        pytest.fail(f"CI lacks {what}")
    pytest.skip(f"needs {what}")
