"""What the service needs of its machine. It is checked before anything is imported that only Unix has."""

import sys

from forecasting.errors import MissingLibrary
from forecasting.learners.openmp import require_openmp
from service.errors import CannotStart


def require_unix() -> None:
    if sys.platform == "win32":
        raise CannotStart("The service runs on Linux and macOS. On Windows, run it in WSL 2 or in a container.")


def require_platform() -> None:
    """For a process that trains or forecasts, or starts those that do."""
    require_unix()
    try:
        require_openmp()
    except MissingLibrary as error:
        raise CannotStart(error.detail) from error
