"""What must hold before anything is served. Each failure is one line that says what to do."""

import contextlib
import ipaddress
import socket
import struct
import tempfile
from collections.abc import Iterator
from pathlib import Path

from service.errors import CannotStart
from service.settings import Settings
from service.storage.access import keys
from service.storage.artifacts import ArtifactStore
from service.storage.database import Database
from service.storage.migrations import migrate
from service.storage.outages import is_database_error, reason_of

SILENCE_SECONDS = 60


def prepare_data(settings: Settings) -> None:
    """Creates the folders, and brings the database to the current schema."""
    if settings.database.drivername == "sqlite":
        _prepare_folder(Path(settings.database_name).parent)
    if not settings.artifacts.startswith("s3://"):
        _prepare_folder(Path(settings.artifacts))
    with opened_database(settings) as database:
        migrate(database)
    try:
        ArtifactStore(settings.artifacts).prepare()
    except OSError as error:
        raise CannotStart(
            f"Cannot use the artifact store {settings.artifacts} ({reason_of(error)}). Check CLEARLOAD_ARTIFACTS_URL "
            "and the right to write there."
        ) from error


@contextlib.contextmanager
def opened_database(settings: Settings) -> Iterator[Database]:
    with contextlib.closing(Database(settings.database)) as database:
        try:
            yield database
        except Exception as error:
            if not is_database_error(error):
                raise
            remedy = "the file and its disk" if database.is_sqlite else "the server and CLEARLOAD_DATABASE_URL"
            raise CannotStart(
                f"Cannot use the database {settings.database_name} ({reason_of(error)}). Check {remedy}."
            ) from error


def listen(settings: Settings) -> socket.socket:
    """Bound here and handed to gunicorn, so that the address that was checked is the one that is served."""
    host, port = settings.host, settings.port
    try:
        # IPv4 sorts first, since clients that are given "localhost" do not all try IPv6.
        family, *_, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
    except (OSError, UnicodeError) as error:
        raise CannotStart(f"--host {host!r} is not an address or a known name. Try 127.0.0.1.") from error
    if not (ipaddress.ip_address(address[0]).is_loopback or settings.allow_unauthenticated or _has_keys(settings)):
        raise CannotStart(
            f"With no key, anyone who can reach {host} could read and delete the data. Set CLEARLOAD_ADMIN_KEY, run "
            "`clearload keys create`, use --host 127.0.0.1, or add --allow-unauthenticated."
        )
    try:
        listener = socket.create_server(address, family=family, backlog=2048)
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0]
        raise CannotStart(f"Cannot listen on {host}:{port} ({reason}). Choose another --port or --host.") from error
    # Connections inherit these. Gunicorn would let a client that falls silent in mid-request hold a thread for ever.
    for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
        listener.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", SILENCE_SECONDS, 0))
    return listener


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    if ipaddress.ip_address(host).is_unspecified:
        host = "127.0.0.1" if listener.family == socket.AF_INET else "::1"
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _has_keys(settings: Settings) -> bool:
    if settings.admin_key:
        return True
    with opened_database(settings) as database, database.read() as connection:
        return keys.ever_created(connection)


def _prepare_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise CannotStart(
            f"Cannot write to the data folder {folder} ({error.strerror}). Mend that, or choose another --data-dir."
        ) from error
