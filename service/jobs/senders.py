"""A thread for each webhook that has something to send, so that a slow receiver holds up no other."""

import logging
import threading

from service.operations.context import Context
from service.operations.delivery import sending
from service.storage.outages import outage_of, reason_of

log = logging.getLogger(__name__)


class Senders:
    def __init__(self, context: Context, stop: threading.Event) -> None:
        self._context, self._stop = context, stop
        self._threads: dict[int, threading.Thread] = {}

    def tick(self) -> None:
        self._threads = {key: thread for key, thread in self._threads.items() if thread.is_alive()}
        for key in set(sending.due(self._context)).difference(self._threads):
            # A stop does not wait for a slow receiver: the message falls due again.
            self._threads[key] = threading.Thread(target=self._send, args=(key,), name="webhook", daemon=True)
            self._threads[key].start()

    def _send(self, key: int) -> None:
        try:
            sending.send_due(self._context, key, self._stop)
        except Exception as error:
            log.error("A webhook has to wait: %s", reason_of(error), exc_info=None if outage_of(error) else error)
