"""Asks a service on this machine whether it answers. As a program, it is the container's health check."""

import contextlib
import http.client
import os
import sys


def answers(address: str, path: str, seconds: float) -> bool:
    """``address`` is HOST:PORT."""
    try:
        with contextlib.closing(http.client.HTTPConnection(address, timeout=seconds)) as link:
            link.request("GET", path)
            return link.getresponse().status == 200
    except (OSError, http.client.HTTPException):
        return False


if __name__ == "__main__":
    # It runs every few seconds, so it does without the settings and all that they import.
    port = os.environ.get("CLEARLOAD_PORT", "")
    host = "[::1]" if os.environ.get("CLEARLOAD_HOST") == "::" else "127.0.0.1"
    sys.exit(not answers(f"{host}:{port if port.isdigit() else 8000}", "/readyz", 8))
