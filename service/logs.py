"""The log: one line an event on standard error, as JSON or as text, with no secret in it."""

import contextlib
import json
import logging
import re
import sys
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from datetime import UTC, datetime
from types import MappingProxyType
from typing import Any
from urllib.parse import quote

from service.settings import Settings

_ABOUT: ContextVar[Mapping[str, str]] = ContextVar("log_about", default=MappingProxyType({}))
_CREDENTIALS = (
    r"clk_[\w-]{40,}",
    r"whsec_[\w+/=]{24,}",
    r"(?<=[Bb]earer )[\w.~+/=-]{16,}",
    r"(?<=://)[^\s/@:]*:[^\s/@]+(?=@)",
)
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_SHORTEST_SECRET = 10
"""A shorter password, such as "postgres", would blank out ordinary words, and so give itself away."""


def configure(settings: Settings) -> None:
    as_json = settings.log_format == "json" or (settings.log_format == "auto" and not sys.stderr.isatty())
    handler = logging.StreamHandler()
    handler.setFormatter(Formatter(settings.secrets, as_json=as_json))
    level = logging.getLevelNamesMapping()[settings.log_level.upper()]
    # Libraries say nothing below a warning: their debug lines hold queries and signed headers.
    logging.basicConfig(handlers=[handler], level=max(level, logging.WARNING), force=True)
    logging.getLogger("service").setLevel(level)
    logging.captureWarnings(True)


@contextlib.contextmanager
def about(**names: str) -> Iterator[None]:
    """Adds these fields to every line that this thread logs meanwhile."""
    token = _ABOUT.set({**_ABOUT.get(), **names})
    try:
        yield
    finally:
        _ABOUT.reset(token)


class Formatter(logging.Formatter):
    """``extra={"fields": {...}}`` adds to a JSON line."""

    def __init__(self, secrets: tuple[str, ...], *, as_json: bool) -> None:
        super().__init__()
        self._as_json = as_json
        known = {form for each in secrets if len(each) >= _SHORTEST_SECRET for form in (each, quote(each, safe=""))}
        self._secrets = re.compile("|".join([*map(re.escape, sorted(known, key=len, reverse=True)), *_CREDENTIALS]))

    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
        message = self._hide(record.getMessage())
        trace = self._hide(self.formatException(record.exc_info)) if record.exc_info else None
        if not self._as_json:
            # A user's text must not start a line of its own, or steer the terminal.
            message = _CONTROL.sub(lambda found: ascii(found[0])[1:-1], message)
            names = "".join(f" {name}={self._hide(value)}" for name, value in _ABOUT.get().items())
            return f"{time} {record.levelname} {message}{names}" + (f"\n{trace}" if trace else "")
        line = {"time": time, "level": record.levelname.lower(), "logger": record.name, "pid": record.process}
        more = {name: self._hide(value) for name, value in {**_ABOUT.get(), **getattr(record, "fields", {})}.items()}
        return json.dumps({**line, "message": message, **more, **({"exception": trace} if trace else {})})

    def _hide(self, value: Any) -> Any:
        return self._secrets.sub("[hidden]", value) if isinstance(value, str) else value
