"""How a process learns that it should stop."""

import os
import signal
import threading
import time
from collections.abc import Callable


def stop_on_signals(on_second_interrupt: Callable[[], None] = lambda: None) -> threading.Event:
    """An event that SIGINT, SIGTERM and SIGHUP set."""
    stop = threading.Event()

    def handle(number: int, _: object) -> None:
        # The handler interrupts the main thread, which may be holding the event's own lock.
        impatient = number == signal.SIGINT and stop.is_set()
        threading.Thread(target=on_second_interrupt if impatient else stop.set).start()

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, handle)
    return stop


def stop_with_supervisor() -> None:
    """Standard input is a pipe from the supervisor, so it closes however that ends, even by SIGKILL."""

    def watch() -> None:
        os.read(0, 1)
        os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=watch, name="supervisor-watch", daemon=True).start()


def exit_after(stop: threading.Event, seconds: float) -> None:
    """Ends the process this long after ``stop``, even if it is in a computation that cannot be interrupted."""

    def watch() -> None:
        stop.wait()
        time.sleep(seconds)
        os._exit(0)

    threading.Thread(target=watch, name="exit-deadline", daemon=True).start()
