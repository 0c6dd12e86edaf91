"""Time zones from the ``tzdata`` package alone.

``zoneinfo`` prefers the host's files, which may be years old, so two machines could disagree on a local time.
"""

from collections.abc import Callable
from functools import cache
from importlib import resources
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError


class _PackagedZone(ZoneInfo):
    def __reduce__(self) -> tuple[Callable[[str], ZoneInfo], tuple[str]]:
        """A zone that was read from a file cannot otherwise be pickled or copied, nor can a time that holds it."""
        return timezone_named, (self.key,)


@cache
def timezone_names() -> frozenset[str]:
    """Every IANA name. "Factory" is a placeholder, and the zone of no place."""
    return frozenset(resources.files("tzdata").joinpath("zones").read_text("utf-8").split()) - {"Factory"}


@cache
def timezone_named(name: str) -> ZoneInfo:
    if name not in timezone_names():
        raise ZoneInfoNotFoundError(f"No time zone is named {name!r}")
    with resources.files("tzdata").joinpath(f"zoneinfo/{name}").open("rb") as file:
        return _PackagedZone.from_file(file, key=name)
