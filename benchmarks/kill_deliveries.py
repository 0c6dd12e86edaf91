"""The part of the kill benchmark that follows webhooks and exported files."""

import random
import time
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

from standardwebhooks import WebhookVerificationError

from benchmarks.server import Server
from tests.service.delivery.receiver import Message, Receiver

COUNTS = ("Forecasts issued", "Webhook messages received", "Webhook messages received again")
LOSSES = (
    "Acknowledged issued forecasts lost",
    "Events with no webhook message, or with two",
    "Webhook messages with no event, or badly signed",
    "Issued forecasts with no file",
    "Files stored in part, or left as drafts",
)
_ANSWER_SECONDS = 0.2
"""The receiver takes up to this long, so that kills find messages in flight."""


class Deliveries:
    def __init__(self, receiver: Receiver, folder: Path) -> None:
        self._receiver, self._folder = receiver, folder
        self._secret = ""
        self._badly_signed = 0
        self.variables = {"CLEARLOAD_WEBHOOK_HOSTS": receiver.host, "CLEARLOAD_EXPORT_URL": str(folder)}
        receiver.answer = self._answer
        folder.mkdir()

    def subscribe(self, server: Server) -> None:
        body = {"url": self._receiver.url, "events": ["forecast.issued", "job.finished"]}
        self._secret = server.call("POST", "/v1/webhooks", body)["secret"]

    def audit(
        self,
        server: Server,
        issued: Mapping[str, Any],
        acknowledged: Collection[str],
        jobs: Collection[str],
        wait_until: Callable[[Callable[[], object]], bool],
    ) -> Counter[str]:
        """``issued`` is the archive by id, and ``jobs`` are the ids of all that have finished."""
        wait_until(lambda: not server.call("GET", "/v1/webhooks")["webhooks"][0]["pending"])
        wait_until(lambda: b"\nclearload_exports_pending 0" in server.send("GET", "/metrics"))
        messages = {each.id: each.json["data"]["id"] for each in self._receiver.messages}
        heard, events = Counter(messages.values()), {*issued, *jobs}
        rows = {file.stem.rpartition("_")[2]: file.read_text().count("\n") - 1 for file in self._folder.glob("*.csv")}
        partial = sum(count != len(issued.get(name, {}).get("points", ())) for name, count in rows.items())
        figures = (
            *(len(issued), len(messages), len(self._receiver.messages) - len(messages)),
            len(set(acknowledged).difference(issued)),
            sum(heard[each] != 1 for each in events),
            len(heard.keys() - events) + self._badly_signed,
            len(issued.keys() - rows.keys()),
            partial + len(list(self._folder.glob("*.part"))),
        )
        return Counter(dict(zip((*COUNTS, *LOSSES), figures, strict=True)))

    def _answer(self, message: Message) -> tuple[int, dict[str, str]]:
        try:
            message.verified(self._secret)
        except WebhookVerificationError:
            self._badly_signed += 1
        time.sleep(random.uniform(0, _ANSWER_SECONDS))
        return 204, {}
