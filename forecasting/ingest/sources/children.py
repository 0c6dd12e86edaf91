"""Runs a native parser in a child process with bounded memory and time.

A few hundred bytes of a workbook or of Parquet can ask for many gigabytes, and a native parser ends its whole process
when it cannot have them.
"""

import subprocess
import sys
from collections.abc import Sequence
from types import ModuleType

from forecasting.errors import InvalidInput, TooLarge
from forecasting.ingest import limits


def run_parser(script: ModuleType, content: bytes, bounds: Sequence[int], *, too_large: str, damaged: str) -> bytes:
    """What the script writes. It is given ``bounds`` as its arguments, and ends with its own UNREADABLE for damage."""
    command = [sys.executable, "-P", str(script.__file__), *map(str, bounds)]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=limits.MAX_WORKBOOK_SECONDS)
    except subprocess.TimeoutExpired:
        raise TooLarge(too_large) from None
    if done.returncode == script.UNREADABLE:
        raise InvalidInput(damaged, code="unreadable_file")
    if done.returncode == 1:
        raise RuntimeError(f"{script.__name__} did not start: {done.stderr.decode(errors='replace')[-500:]}")
    if done.returncode:
        raise TooLarge(too_large)
    return done.stdout
