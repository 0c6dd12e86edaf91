"""One GET of a provider's JSON, bounded in time and size, with every failure as a ``ProviderError``."""

import json
import logging
import re
import time
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from email.utils import mktime_tz, parsedate_tz
from importlib.metadata import version
from typing import Any
from urllib.parse import quote_plus

import httpx

from forecasting.core.clock import DAY, HOUR
from service.providers.provider import THROTTLED, ProviderError, bad_reply

SILENCE_SECONDS = 20.0
DEADLINE_SECONDS = 60.0
MAX_REPLY_BYTES = 8 * 2**20
"""Unpacked. A year of five hourly variables takes about 0.3 MiB."""

_MOST_REDIRECTS = 3
_LONGEST_WAIT = DAY
"""A header that asks for more is taken for a mistake, which would otherwise stop a station for good."""
_THROTTLE_SECONDS = {"Minutely": 60, "Too many concurrent": 60, "Hourly": HOUR, "Daily": HOUR, "": 600}
"""The pause after a 429 with no Retry-After, by the start of Open-Meteo's reason. Set by judgement."""
_KEY_IN_URL = re.compile(r"(?<=apikey=)[^&\s\"']+")
_LOOPBACK = ("127.0.0.1", "::1", "localhost")


def _hide_keys(record: logging.LogRecord) -> bool:
    record.msg, record.args = _KEY_IN_URL.sub("[hidden]", record.getMessage()), None
    return True


# httpx logs the URL of every request, and Open-Meteo takes its key there.
logging.getLogger("httpx").addFilter(_hide_keys)


@dataclass(frozen=True)
class Reply:
    status: int
    headers: Mapping[str, str]
    document: Any
    """None for a 304."""


@dataclass(frozen=True)
class Transport:
    title: str
    """The provider's name, for messages."""
    contact: str | None

    def get(self, url: str, query: Mapping[str, str], last_modified: str | None = None) -> Reply:
        agent = f"Clearload/{version('clearload')}" + (f" ({self.contact})" if self.contact else "")
        headers = {"User-Agent": agent, "Accept": "application/json", "Accept-Encoding": "gzip"}
        if last_modified:
            headers["If-Modified-Since"] = last_modified
        key = query.get("apikey")
        try:
            response, body = self._exchange(httpx.URL(url, params=query), headers)
        except httpx.TimeoutException:
            raise ProviderError(f"{self.title} did not answer in time.", code="provider_timeout") from None
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            raise ProviderError(f"{self.title} could not be reached: {_shown(str(error), key)}.") from None
        if response.status_code == 304 and last_modified:
            return Reply(304, response.headers, None)
        if response.status_code not in (200, 203):
            raise self._refusal(response, _reason(body, key))
        try:
            return Reply(response.status_code, response.headers, json.loads(body))
        except (ValueError, RecursionError):
            raise bad_reply(self.title, "is not whole JSON") from None

    def _exchange(self, url: httpx.URL, headers: Mapping[str, str]) -> tuple[httpx.Response, bytes]:
        deadline = time.monotonic() + DEADLINE_SECONDS
        # A proxy that the environment names could not reach this machine's loopback.
        with httpx.Client(headers=headers, timeout=SILENCE_SECONDS, trust_env=url.host not in _LOOPBACK) as client:
            for _ in range(_MOST_REDIRECTS + 1):
                with client.stream("GET", url) as response:
                    following = response.next_request
                    # Only the operator says which server is asked.
                    if not following or (following.url.scheme, following.url.netloc) != (url.scheme, url.netloc):
                        return response, self._body(response, deadline)
                    url = following.url
        raise bad_reply(self.title, "redirects again and again")

    def _body(self, response: httpx.Response, deadline: float) -> bytes:
        """Unpacked here, since httpx would unpack a small reply to any size."""
        packed = bytearray()
        for chunk in response.iter_raw():
            packed += chunk
            if len(packed) > MAX_REPLY_BYTES:
                break
            if time.monotonic() > deadline:
                raise httpx.ReadTimeout("The reply is too slow.")
        body = bytes(packed)
        if 0 < len(body) <= MAX_REPLY_BYTES and response.headers.get("Content-Encoding", "").lower() == "gzip":
            try:
                body = zlib.decompressobj(16 + zlib.MAX_WBITS).decompress(body, MAX_REPLY_BYTES + 1)
            except zlib.error:
                raise bad_reply(self.title, "is damaged") from None
        if len(body) > MAX_REPLY_BYTES:
            raise bad_reply(self.title, f"is over {MAX_REPLY_BYTES // 2**20} MiB")
        return body

    def _refusal(self, response: httpx.Response, reason: str) -> ProviderError:
        status, asked = response.status_code, response.headers.get("Retry-After", "")
        said = f"{self.title} answered {status}" + (f" ({reason})." if reason else ".")
        wait = min(int(asked), _LONGEST_WAIT) if re.fullmatch("[0-9]{1,9}", asked) else None
        wait = wait or seconds_until(response.headers, "Retry-After")
        if status == 429:
            usual = next(seconds for start, seconds in _THROTTLE_SECONDS.items() if reason.startswith(start))
            return ProviderError(f"{said} It has had too many requests for now.", code=THROTTLED, wait=wait or usual)
        if status >= 500:
            return ProviderError(f"{said} That is a fault at its end.", wait=wait)
        if status in (401, 403):
            remedy = "Check the key, what its plan includes, and CLEARLOAD_WEATHER_CONTACT."
        else:
            remedy = (
                "Set its URL to the new address." if status < 400 else "Check the coordinates, its URL and any key."
            )
        return ProviderError(f"{said} {remedy}", code="provider_refused")


def http_time(text: str) -> int | None:
    """The time in an HTTP header, or None if it holds none."""
    try:
        parts = parsedate_tz(text) if text.isascii() and text.isprintable() else None
        return parts and mktime_tz(parts)
    except (ValueError, OverflowError):
        return None


def seconds_until(headers: Mapping[str, str], name: str, now: int | None = None) -> int:
    """Until the time in a header, by the server's own clock if it gives one. 0 if that has passed or is unreadable."""
    until, sent = http_time(headers.get(name, "")), http_time(headers.get("Date", "")) or now
    return min(max(until - sent, 0), _LONGEST_WAIT) if until and sent else 0


def _reason(body: bytes, key: str | None) -> str:
    """What Open-Meteo says of an error. MET Norway's errors are HTML, which is not shown."""
    try:
        return _shown(str(json.loads(body)["reason"]), key)
    except (ValueError, RecursionError, LookupError, TypeError):
        return ""


def _shown(text: str, key: str | None) -> str:
    for form in (key, quote_plus(key)) if key else ():
        text = text.replace(form, "[hidden]")
    return "".join(each if each.isprintable() else " " for each in text[:200]).rstrip(".")
