"""A receiver of webhooks on loopback, which verifies each with the Standard Webhooks library."""

import contextlib
import json
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

from standardwebhooks import Webhook


@dataclass(frozen=True)
class Message:
    headers: dict[str, str]
    body: bytes

    @property
    def id(self) -> str:
        return self.headers["webhook-id"]

    @property
    def json(self) -> Any:
        return json.loads(self.body)

    def verified(self, secret: str) -> Any:
        return Webhook(secret).verify(self.body, self.headers)


class Receiver(ThreadingHTTPServer):
    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.host = f"127.0.0.1:{self.server_port}"
        self.url = f"http://{self.host}/hooks/token-in-the-path"
        self.connections = 0
        self.messages: list[Message] = []
        self.answer: Callable[[Message], tuple[int, dict[str, str]]] = lambda _: (204, {})

    def data(self, event: str) -> list[Any]:
        return [each.json["data"] for each in self.messages if each.json["type"] == event]

    def verify_request(self, request: Any, client_address: Any) -> bool:
        self.connections += 1
        return True


class _Handler(BaseHTTPRequestHandler):
    server: Receiver

    def do_POST(self) -> None:
        # The sender may be killed at any point.
        with contextlib.suppress(ConnectionError):
            body = self.rfile.read(length := int(self.headers.get("Content-Length", -1)))
            if len(body) != length:
                return
            message = Message({name.lower(): value for name, value in self.headers.items()}, body)
            self.server.messages.append(message)
            status, headers = self.server.answer(message)
            self.send_response(status)
            for name, value in {**headers, "Content-Length": "0"}.items():
                self.send_header(name, value)
            self.end_headers()

    def log_message(self, *_: Any) -> None:
        pass


@contextlib.contextmanager
def receiving() -> Iterator[Receiver]:
    with Receiver() as receiver:
        threading.Thread(target=receiver.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield receiver
        finally:
            receiver.shutdown()
