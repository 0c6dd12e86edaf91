"""LightGBM's wheels need an OpenMP library that pip does not install."""

import ctypes
import re
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from forecasting.errors import MissingLibrary

_OPENMP = re.compile(r"lib[gi]?omp")


@cache
def require_openmp() -> None:
    """Loads only LightGBM's compiled part, which takes milliseconds where importing the package takes a second."""
    package = find_spec("lightgbm")
    if package is None or package.origin is None:
        return
    for library in Path(package.origin).parent.glob("lib/lib_lightgbm.*"):
        try:
            ctypes.CDLL(str(library))
        except OSError as error:
            # Any other failure is left for the import to report.
            if _OPENMP.search(str(error)):
                raise MissingLibrary(f"LightGBM needs the OpenMP library, which is missing. {_remedy()}") from error


def _remedy() -> str:
    if sys.platform == "darwin":
        return "Run `brew install libomp`."
    return "Install the package libgomp1 (Debian, Ubuntu) or libgomp (Red Hat, Fedora)."
