"""Gunicorn's threaded worker, changed so that a client which sends nothing holds up no other."""

import os
import selectors
import socket
import threading
import time
from concurrent.futures import Future
from functools import partial

from gunicorn.workers.gthread import TConn, ThreadWorker

_ORPHAN_SECONDS = 2
_LINGER_SECONDS = 2
"""How long a client gets to close its side, as in gunicorn."""
_LAST_CALL_SECONDS = 1
"""At a shutdown, how long a new connection gets to send its request."""


class WebWorker(ThreadWorker):
    """All but ``_end_with_arbiter`` runs in the main thread, which must never wait for one client."""

    def run(self) -> None:
        self._closing: dict[TConn, float] = {}
        threading.Thread(target=self._end_with_arbiter, name="arbiter-watch", daemon=True).start()
        super().run()

    def enqueue_req(self, conn: TConn) -> None:
        """A new connection gets a thread once it has sent something. Gunicorn would lend it one for 5 s."""
        if conn.initialized or conn.data_ready:
            super().enqueue_req(conn)
            return
        conn.set_timeout()
        self.pending_conns.append(conn)
        self.poller.register(conn.sock, selectors.EVENT_READ, partial(self.on_pending_socket_readable, conn))

    def finish_request(self, conn: TConn, fs: Future[object]) -> None:
        """Closes in stages (RFC 9112, section 9.6) as gunicorn does, but serves others while the client is awaited."""
        if fs.cancelled() or fs.exception() or fs.result():
            super().finish_request(conn, fs)
            return
        try:
            conn.sock.setblocking(False)
            conn.sock.shutdown(socket.SHUT_WR)
        except OSError:
            self._close(conn)
        else:
            self._closing[conn] = time.monotonic() + _LINGER_SECONDS
            self.poller.register(conn.sock, selectors.EVENT_READ, partial(self._drain, conn))

    def murder_pending(self) -> None:
        """Gunicorn calls this at least once a second."""
        now = time.monotonic()
        for conn in [conn for conn, deadline in self._closing.items() if deadline <= now]:
            self._close(conn)
        if not self.alive:
            # A browser's spare connection must not hold up a shutdown.
            for conn in self.pending_conns:
                conn.timeout = min(conn.timeout, now + _LAST_CALL_SECONDS)
        super().murder_pending()

    def _drain(self, conn: TConn, client: socket.socket) -> None:
        try:
            if client.recv(2**16):
                return
        except BlockingIOError:
            return
        except OSError:
            pass
        self._close(conn)

    def _close(self, conn: TConn) -> None:
        if self._closing.pop(conn, None) is not None:
            self.poller.unregister(conn.sock)
        self.nr_conns -= 1
        conn.close()

    def _end_with_arbiter(self) -> None:
        """Only the arbiter enforces a time limit on draining, and it may have been killed."""
        while os.getppid() == self.ppid:
            time.sleep(0.5)
        time.sleep(_ORPHAN_SECONDS)
        os._exit(0)
