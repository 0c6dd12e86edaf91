"""Connections to PostgreSQL that do not wait for ever.

A server that has frozen still has its packets acknowledged by its kernel, so no TCP timeout notices. Nor does silence
alone show it, since a statement may be slow or wait for a lock. So a connection that hears nothing for a while has a
second one ask whether the server answers at all.
"""

import math
import threading
import time
from collections.abc import Callable
from typing import Any

import psycopg
from psycopg.abc import RV, PQGen

QUIET_SECONDS = 3.0
"""The silence after which the server is asked whether it answers. Set by judgement: few statements take so long."""
ANSWER_SECONDS = 5
"""What a server gets to accept a connection, and then to answer a trivial query. Set by judgement."""
_SLOW_FAILURE_SECONDS = 1.5
"""An attempt to connect that fails later than this met silence, not a refusal. No connect_timeout is under 2 s."""

# Without these, a server or a client that vanishes from the network holds its peer, and its locks, for many minutes.
DEFAULTS = {
    "application_name": "clearload",
    "client_encoding": "utf8",
    "connect_timeout": str(ANSWER_SECONDS),
    "keepalives_idle": "10",
    "keepalives_interval": "5",
    "keepalives_count": "3",
    "tcp_user_timeout": "25000",
}


class Connector:
    """Makes the connections of one process, and is their circuit breaker.

    While the server is silent, one thread at a time tries to connect and the others fail at once. Requests therefore
    do not pile up, and threads stay free for those that need no database.
    """

    def __init__(self, statement_seconds: float = math.inf) -> None:
        self._statement_seconds = statement_seconds
        self._is_silent = False
        self._retrying = threading.Lock()
        self._probing = threading.Lock()
        self._last_probes: dict[tuple[str, int], tuple[float, bool]] = {}
        """By host and port: when the probe ended, and whether the server answered."""

    def connect(self, parameters: dict[str, Any]) -> psycopg.Connection[Any]:
        if not self._is_silent:
            return self._connect(parameters)
        if not self._retrying.acquire(blocking=False):
            raise psycopg.OperationalError("the server has stopped answering")
        try:
            return self._connect(parameters)
        finally:
            self._retrying.release()

    def _connect(self, parameters: dict[str, Any]) -> psycopg.Connection[Any]:
        started = time.monotonic()
        try:
            connection = _WatchedConnection.connect(**parameters)
        except psycopg.OperationalError:
            self._is_silent = time.monotonic() - started > _SLOW_FAILURE_SECONDS
            raise
        self._is_silent = False
        # Of several hosts, the one to ask is this connection's own.
        info = connection.info
        same_server = {**parameters, "host": info.host, "hostaddr": info.hostaddr, "port": info.port}
        connection.server_answers = lambda: self._answers(same_server)
        connection.limit_seconds = self._statement_seconds
        return connection

    def _answers(self, parameters: dict[str, Any]) -> bool:
        """Threads that ask at about the same time share one probe."""
        place, asked = (parameters["host"], parameters["port"]), time.monotonic()
        with self._probing:
            ended, answered = self._last_probes.get(place, (-math.inf, True))
            if ended < asked:
                answered = _probe(parameters)
                self._last_probes[place] = time.monotonic(), answered
                self._is_silent = not answered
        return answered


class _WatchedConnection(psycopg.Connection[Any]):
    limit_seconds: float = ANSWER_SECONDS
    """The longest silence, even of a server that answers others."""
    server_answers: Callable[[], bool] | None = None

    def wait(self, gen: PQGen[RV], *arguments: Any, **options: Any) -> RV:
        """Every exchange with the server passes through here."""
        return super().wait(self._watched(gen), *arguments, **options)

    def _watched(self, exchange: PQGen[RV]) -> PQGen[RV]:
        """psycopg resumes an exchange when its socket is ready, and otherwise ten times a second with a false value."""
        heard = checked = time.monotonic()
        try:
            awaited = next(exchange)
            while True:
                ready = yield awaited
                now = time.monotonic()
                if ready:
                    heard = checked = now
                elif now - heard > self.limit_seconds:
                    raise self._abandoned(f"the server did not answer in {self.limit_seconds:g} s")
                elif self.server_answers and now - checked > QUIET_SECONDS:
                    if not self.server_answers():
                        raise self._abandoned("the server has stopped answering")
                    checked = time.monotonic()
                awaited = exchange.send(ready)
        except StopIteration as end:
            result: RV = end.value
            return result

    def _abandoned(self, reason: str) -> psycopg.OperationalError:
        """Closing it ends its transaction once the server wakes, and has the pool replace it."""
        self.pgconn.finish()
        return _NoAnswer(reason)


class _NoAnswer(psycopg.OperationalError):
    pass


def _probe(parameters: dict[str, Any]) -> bool:
    try:
        with _WatchedConnection.connect(**{**parameters, "autocommit": True}) as connection:
            # A pooler accepts connections even when the server behind it has frozen.
            connection.execute("SELECT 1")
    except (psycopg.errors.ConnectionTimeout, _NoAnswer):
        return False
    except psycopg.OperationalError:
        # A refusal, such as for too many connections, is an answer.
        return True
    return True
