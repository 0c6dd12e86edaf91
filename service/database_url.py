"""A database's URL, as libpq writes it, in the form that SQLAlchemy takes."""

import re
from urllib.parse import unquote

from sqlalchemy import URL, make_url

_HOST_LIST = re.compile(r"(?P<before>[\w+]+://(?:[^:/]*(?::[^@]*)?@)?+)(?P<hosts>[^/?]*,[^/?]*)(?P<after>.*)")
_HOST = re.compile(r"(?:\[(?P<ipv6>[^\]@]+)\]|(?P<name>[^:@\[\]]+))(?::(?P<port>[0-9]{1,5}))?")
_DEFAULT_PORT = "5432"


def parsed(text: str) -> URL:
    """Raises ValueError or SQLAlchemy's ArgumentError. SQLAlchemy takes a list of hosts only in the query."""
    listing = _HOST_LIST.fullmatch(text)
    if listing is None:
        return make_url(text)
    hosts, ports = zip(*map(_host_and_port, listing["hosts"].split(",")), strict=True)
    url = make_url(listing["before"] + listing["after"])
    # Left to itself, libpq settles for the first host that answers, even a standby that takes no writes.
    query = {"target_session_attrs": "read-write", **url.query, "host": ",".join(hosts), "port": ",".join(ports)}
    return url.set(query=query)


def without_secrets(url: URL) -> str:
    """Of a PostgreSQL database."""
    hosts, ports = (str(url.query.get(name, "")).split(",") for name in ("host", "port"))
    if len(hosts) == len(ports) > 1:
        places = (
            f"[{host}]:{port}" if ":" in host else f"{host}:{port}" for host, port in zip(hosts, ports, strict=True)
        )
        return f"postgresql://{','.join(places)}/{url.database or ''}"
    return URL.create("postgresql", host=url.host, port=url.port, database=url.database).render_as_string()


def _host_and_port(text: str) -> tuple[str, str]:
    found = _HOST.fullmatch(text)
    if found is None:
        raise ValueError("A host is malformed.")
    return unquote(found["ipv6"] or found["name"]), found["port"] or _DEFAULT_PORT
