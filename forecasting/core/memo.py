"""Results kept under a fingerprint of all that they were computed from, so that none can be stale."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")


def fingerprint(*parts: Any) -> bytes:
    """Of arrays, of mappings, lists and tuples of them, and of anything whose ``repr`` says all about it."""
    digest, waiting = hashlib.sha256(), [*parts]
    while waiting:
        part = waiting.pop()
        if isinstance(part, np.ndarray):
            digest.update(f"{part.dtype.char}{part.shape}".encode())
            digest.update(np.ascontiguousarray(part).data)
        elif isinstance(part, Mapping):
            digest.update(repr([*part]).encode())
            waiting += part.values()
        elif isinstance(part, list | tuple):
            digest.update(f"[{len(part)}]".encode())
            waiting += part
        else:
            digest.update(f"{part!r};".encode())
    return digest.digest()


class Memo:
    """Keeps the results that were used last. They are shared, so nobody may change one."""

    def __init__(self, size: int) -> None:
        self._size, self._lock = size, threading.Lock()
        self._results: OrderedDict[Hashable, Any] = OrderedDict()

    def __len__(self) -> int:
        return len(self._results)

    def __reduce__(self) -> tuple[type, tuple[int]]:
        """A copy starts empty."""
        return Memo, (self._size,)

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
                return self._results[key]
        result = compute()
        with self._lock:
            self._results[key] = result
            if len(self._results) > self._size:
                self._results.popitem(last=False)
        return result


class Same:
    """Part of a key that matches only this very object. It keeps the object alive, so its id cannot be reused."""

    def __init__(self, target: object) -> None:
        self._target = target

    def __hash__(self) -> int:
        return id(self._target)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and other._target is self._target
