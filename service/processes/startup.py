"""What must hold before anything is served. Each failure is one line that says what to do."""

import ipaddress
import socket
import tempfile

from sqlalchemy.exc import DBAPIError

from service.errors import CannotStart
from service.settings import Settings
from service.storage.database import Database
from service.storage.migrations import migrate


def prepare_data(settings: Settings) -> None:
    """Creates the data folder and brings the database to the current schema."""
    try:
        settings.data_dir.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=settings.data_dir).close()
    except OSError as error:
        raise CannotStart(
            f"Cannot write to the data folder {settings.data_dir} ({error.strerror}). Choose another with --data-dir."
        ) from error
    database = Database(settings.database)
    try:
        migrate(database)
    except DBAPIError as error:
        raise CannotStart(
            f"Cannot use the database {settings.database_name} ({error.orig}). "
            "Check the file, or choose another --data-dir."
        ) from error
    finally:
        database.close()


def listen(host: str, port: int, allow_unauthenticated: bool) -> socket.socket:
    """Bound here and handed to gunicorn, so that the address that was checked is the one that is served."""
    try:
        # IPv4 sorts first, since clients that are given "localhost" do not all try IPv6.
        family, *_, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
    except (OSError, UnicodeError) as error:
        raise CannotStart(f"--host {host!r} is not an address or a known name. Try 127.0.0.1.") from error
    if not ipaddress.ip_address(address[0]).is_loopback and not allow_unauthenticated:
        raise CannotStart(
            f"On {host}, anyone who can reach this machine could read and delete its data. "
            "Use --host 127.0.0.1, or add --allow-unauthenticated."
        )
    try:
        return socket.create_server(address, family=family, backlog=2048)
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0]
        raise CannotStart(f"Cannot listen on {host}:{port} ({reason}). Choose another --port or --host.") from error


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    if ipaddress.ip_address(host).is_unspecified:
        host = "127.0.0.1" if listener.family == socket.AF_INET else "::1"
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
