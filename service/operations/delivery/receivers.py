"""Which URLs may receive webhooks, and one POST to such a URL."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from importlib.metadata import version
from typing import Self

import httpx

from forecasting.core.clock import HOUR
from forecasting.errors import InvalidInput
from service.setting_parsers import HOST_PATTERN

TIMEOUT_SECONDS = 15
"""The specification recommends 15 to 30."""

_URL = re.compile(
    rf"(https?)://({HOST_PATTERN})(?::([0-9]{{1,5}}))?([/?][A-Za-z0-9._~%!$&'()*+,;=:@/?-]*)?", re.I | re.A
)
"""Narrow enough that no two parsers can disagree about the host."""
_LOOPBACK = ("127.0.0.1", "::1", "localhost")
_BUSY = (429, 502, 503, 504)


@dataclass(frozen=True)
class Failure:
    code: str
    detail: str
    down: bool = False
    """Whether any other message would fare no better just now."""
    wait: int = 0
    """The seconds that the receiver asked for."""


def require_allowed(url: str, hosts: Collection[str]) -> None:
    """Judges the URL's text alone, so a host that is refused is neither looked up nor connected to."""
    found = _URL.fullmatch(url)
    port = int(found[3] or (443 if found[1].lower() == "https" else 80)) if found else 0
    if not found or not 0 < port < 2**16:
        raise InvalidInput("url must be like https://ems.example.com/hooks, in ASCII, with no user and no fragment.")
    host = found[2].lower()
    if host not in hosts and f"{host}:{port}" not in hosts:
        raise InvalidInput(
            f"Webhooks may not go to {host[:100]}:{port}. The operator lists the hosts in CLEARLOAD_WEBHOOK_HOSTS.",
            code="host_not_allowed",
        )


class Receiver:
    """It follows no redirect, and reads no reply's body."""

    def __init__(self, url: str, hosts: Collection[str]) -> None:
        self._url, self._hosts = url, hosts
        self._client: httpx.Client | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._client:
            self._client.close()

    def post(self, body: bytes, headers: Mapping[str, str]) -> Failure | None:
        try:
            # The operator may have taken the host off the list, or the webhook may come from another site's backup.
            require_allowed(self._url, self._hosts)
            with self._connected().stream("POST", self._url, content=body, headers=headers) as reply:
                return None if reply.is_success else _refusal(reply)
        except InvalidInput as error:
            return Failure(error.code, error.detail, down=True)
        except httpx.TimeoutException:
            return Failure("receiver_timeout", f"The receiver gave no answer in {TIMEOUT_SECONDS} s.", down=True)
        except httpx.ConnectError as error:
            return Failure("receiver_unreachable", f"The receiver could not be reached: {error}", down=True)
        except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
            # The error's text may quote what the receiver sent.
            return Failure("receiver_unreachable", f"The exchange broke off with {type(error).__name__}.", down=True)

    def _connected(self) -> httpx.Client:
        if self._client is None:
            self._client = httpx.Client(
                headers={"Content-Type": "application/json", "User-Agent": f"Clearload/{version('clearload')}"},
                timeout=TIMEOUT_SECONDS,
                follow_redirects=False,
                # A proxy that the environment names could not reach this machine's loopback.
                trust_env=httpx.URL(self._url).host not in _LOOPBACK,
            )
        return self._client


def _refusal(reply: httpx.Response) -> Failure:
    status, asked = reply.status_code, reply.headers.get("Retry-After", "")
    said = f"The receiver answered {status}."
    if status == 410:
        return Failure("receiver_gone", f"{said} That asks for no more messages, so the webhook was disabled.")
    if 300 <= status < 400:
        return Failure("receiver_redirected", f"{said} Redirects are not followed, so give the webhook the new URL.")
    wait = min(int(asked), HOUR) if re.fullmatch("[0-9]{1,9}", asked) else 0
    return Failure("receiver_refused", said, down=status in _BUSY, wait=wait)
