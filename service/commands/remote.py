"""The running service, as the engineer's subcommands reach it."""

import contextlib
import http.client
import json
import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any
from urllib.parse import quote, urlencode, urlsplit

import click

from service.commands.terminal import Failure, note, progress_bar

TIMEOUT_SECONDS = 300
RETRY_FOR_SECONDS = 60
"""How long a wait for a job outlasts a service that is away, as during a restart."""
_CHUNK = 2**16


class Unavailable(Failure):
    """No answer came, or a gateway's answer that the service is away."""


def path_of(*segments: str) -> str:
    return "/v1/" + "/".join(quote(segment, safe="", errors="surrogateescape") for segment in segments)


class Remote:
    """It follows no redirect and uses no proxy, so the key goes to the given address and nowhere else."""

    def __init__(self, url: str, key: str | None) -> None:
        try:
            self._url = urlsplit(url)
            self._port = self._url.port
            valid = self._url.scheme in ("http", "https") and self._url.hostname and url.isascii() and " " not in url
        except ValueError:
            valid = False
        if not valid or not url.isprintable() or self._url.query or self._url.username is not None:
            raise click.BadParameter("give the service's address, such as http://127.0.0.1:8000.", param_hint="--url")
        key = (key or "").strip()
        if not (key.isascii() and key.isprintable()):
            raise click.BadParameter("it holds characters that no key has.", param_hint="--key")
        self._headers = {"Authorization": f"Bearer {key}"} if key else {}

    def json(self, method: str, path: str, body: Mapping[str, Any] | None = None, **query: Any) -> Any:
        content = None if body is None else json.dumps(body).encode()
        return self._parsed(self._send(method, path, query, content, "application/json"))

    def text(self, path: str, **query: Any) -> str:
        return self._send("GET", path, query).decode(errors="replace")

    def upload(self, path: str, content: bytes, query: Mapping[str, Any]) -> Any:
        if query.get("cumulative") is False:
            # Any other flag that is off is left out, but this one then says something.
            query = {**query, "cumulative": "false"}
        with progress_bar("Uploading") as progress:
            return self._parsed(self._send("POST", path, query, content, "application/octet-stream", progress))

    def pages(self, path: str, name: str, **query: Any) -> Iterator[Any]:
        """Every item of a list."""
        page = self.json("GET", path, **query)
        yield from page[name]
        while page["next"]:
            page = self.json("GET", f"{path}?{urlsplit(page['next']).query}")
            yield from page[name]

    def wait(self, job: Mapping[str, Any], title: str) -> Any:
        """The job's result. Ctrl-C cancels the job."""
        path, began = path_of("jobs", job["id"]), time.monotonic()
        answered = began
        try:
            with progress_bar(title) as progress:
                while job["status"] in ("queued", "running"):
                    progress(job["progress"], "Waiting for a worker" if job["status"] == "queued" else title)
                    time.sleep(min(0.05 + (time.monotonic() - began) / 20, 1))
                    try:
                        job, answered = self.json("GET", path), time.monotonic()
                    except Unavailable:
                        if time.monotonic() - answered > RETRY_FOR_SECONDS:
                            note(f"The job may still finish: see GET {path}.")
                            raise
        except KeyboardInterrupt:
            self.json("DELETE", path)
            note(f"Cancelled job {job['id']}.")
            raise
        if job["status"] != "succeeded":
            error = job["error"] or {"detail": "Someone cancelled the job.", "code": "cancelled"}
            raise Failure(error["detail"], error["code"])
        return job["result"]

    def _send(
        self,
        method: str,
        path: str,
        query: Mapping[str, Any],
        content: bytes | None = None,
        content_type: str = "",
        progress: Callable[[float], None] = lambda _: None,
    ) -> bytes:
        given = {name: "true" if value is True else value for name, value in query.items() if _is_given(value)}
        target = self._url.path.rstrip("/") + path
        target += f"?{urlencode(given, doseq=True, errors='surrogateescape')}" if given else ""
        headers = dict(self._headers)
        if content is not None:
            headers |= {"Content-Type": content_type, "Content-Length": str(len(content))}
        kind = http.client.HTTPSConnection if self._url.scheme == "https" else http.client.HTTPConnection
        try:
            port = self._port or kind.default_port
            with contextlib.closing(kind(str(self._url.hostname), port, timeout=TIMEOUT_SECONDS)) as link:
                link.connect()
                # A refusal may come, and the line close, before the whole file has been sent.
                with contextlib.suppress(BrokenPipeError, ConnectionResetError):
                    link.request(method, target, content and _chunks(content, progress), headers)
                reply = link.getresponse()
                answer = reply.read()
        except (OSError, UnicodeError, http.client.HTTPException) as error:
            raise Unavailable(
                f"No answer from {self._url.geturl()} ({getattr(error, 'strerror', None) or error}). Start the service "
                "with `clearload serve`, or give its address with --url or CLEARLOAD_URL."
            ) from error
        if reply.status >= 300:
            raise self._refusal(reply, answer)
        return answer

    def _parsed(self, answer: bytes) -> Any:
        with contextlib.suppress(ValueError):
            if isinstance(parsed := json.loads(answer or "{}"), dict):
                return parsed
        raise Failure(f"The answer from {self._url.geturl()} is not Clearload's. Check --url.")

    def _refusal(self, reply: http.client.HTTPResponse, answer: bytes) -> Failure:
        kind = Unavailable if reply.status in (502, 503, 504) else Failure
        try:
            problem = json.loads(answer)
            hint = " Here, set CLEARLOAD_KEY or pass --key." if reply.status == 401 else ""
            return kind(problem["detail"] + hint, problem["code"])
        except (ValueError, KeyError, TypeError):
            moved = f", and points to {place}" if (place := reply.getheader("Location")) else ""
            return kind(f"{self._url.geturl()} answered {reply.status} {reply.reason}{moved}. Check --url.")


def _is_given(value: object) -> bool:
    return value is not None and value is not False and value != ()


def _chunks(content: bytes, progress: Callable[[float], None]) -> Iterator[bytes]:
    for start in range(0, len(content), _CHUNK):
        yield content[start : start + _CHUNK]
        progress(min((start + _CHUNK) / len(content), 1))
