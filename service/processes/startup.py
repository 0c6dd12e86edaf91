"""What must hold before anything is served. Each failure is one line that says what to do."""

import contextlib
import ipaddress
import logging
import socket
import struct
import tempfile
from collections.abc import Iterator
from pathlib import Path

from service.errors import CannotStart
from service.processes.platforms import require_unix
from service.settings import Settings
from service.storage.access import keys
from service.storage.admin import transfer
from service.storage.artifacts import MARKER, ArtifactStore
from service.storage.database import Database
from service.storage.delivery.export_folder import require_driver
from service.storage.migrations import migrate
from service.storage.outages import is_database_error, reason_of

log = logging.getLogger(__name__)

SILENCE_SECONDS = 60
_FILES_TO_LOOK_FOR = 20


def prepare_data(settings: Settings, *, replacing_files: bool = False) -> None:
    """Creates the folders, and brings the database to the current schema.

    ``replacing_files`` says that the files which the database names are about to be written anew, so it is no fault if
    the artifact store lacks them.
    """
    require_unix()
    if settings.database.drivername == "sqlite":
        _prepare_folder(Path(settings.database_name).parent)
    require_driver(settings.export_url or "")
    with opened_database(settings) as database:
        database.require_supported()
        migrate(database)
        try:
            _prepare_store(settings.artifacts, database, replacing_files)
        except OSError as error:
            raise CannotStart(
                f"Cannot use the artifact store {settings.artifacts} ({reason_of(error)}). Check "
                "CLEARLOAD_ARTIFACTS_URL and the right to write there."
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


def _prepare_store(url: str, database: Database, replacing_files: bool) -> None:
    store = ArtifactStore(url)
    if not (replacing_files or store.holds(MARKER)) and _lacks_the_files(store, database):
        # It starts all the same, as it would go on running: uploads are stored, and a late mount needs no restart.
        log.error(
            "The artifact store %s lacks the files that the database names, so the service is not ready. Mount it, or "
            "check CLEARLOAD_ARTIFACTS_URL. If the files are lost, run `clearload restore --replace`, or create an "
            "empty file %s there and train again.",
            url,
            MARKER,
        )
        return
    if not url.startswith("s3://"):
        _prepare_folder(Path(url))
    store.prepare()


def _lacks_the_files(store: ArtifactStore, database: Database) -> bool:
    """A store that was copied without its hidden marker still has them."""
    with database.read() as connection:
        named = list(transfer.artifacts(connection, transfer.stored_tables(connection)))
    return bool(named) and not any(map(store.holds, named[:_FILES_TO_LOOK_FOR]))


def _prepare_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise CannotStart(
            f"Cannot write to the data folder {folder} ({error.strerror}). Mend that, or choose another --data-dir."
        ) from error
