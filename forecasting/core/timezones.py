"""Time zones from the ``tzdata`` package alone.

``zoneinfo`` prefers the host's files, which may be years old, so two machines could disagree on a local time. Importing
this module turns those files off for the whole process. Zones of our own would not do: pandas loads any zone again by
its name, and would mix the host's rules with ours.
"""

import zoneinfo
from functools import cache


@cache
def timezone_names() -> frozenset[str]:
    """Every IANA name. "Factory" is a placeholder, and the zone of no place."""
    return frozenset(zoneinfo.available_timezones() - {"Factory"})


def timezone_named(name: str) -> zoneinfo.ZoneInfo:
    return zoneinfo.ZoneInfo(name)


zoneinfo.reset_tzpath(to=())
# Zones that were loaded earlier have the host's rules. UTC has none, and pandas knows it by its identity.
zoneinfo.ZoneInfo.clear_cache(only_keys=timezone_names() - {"UTC"})
