"""Creating, listing and revoking API keys."""

import hashlib
import secrets
import time
from collections.abc import Iterable

from sqlalchemy.exc import IntegrityError

from forecasting.errors import InvalidInput
from service.errors import Conflict, NotFound
from service.operations.access.callers import ROLES
from service.operations.context import Context
from service.operations.names import check_name
from service.storage.access import audit, keys
from service.storage.access.keys import KeyRecord
from service.storage.ids import is_id

ADMIN_KEY_NAME = "CLEARLOAD_ADMIN_KEY"
REMEMBER_SECONDS = 0.25
"""How long a process may go by what it last read of the keys. Whoever takes access away waits this long."""

_PREFIX = "clk_"


def is_protected(context: Context) -> bool:
    """Whether there is a key, or ever was a stored one."""
    with context.database.read() as connection:
        return bool(context.settings.admin_key) or keys.ever_created(connection)


def create(context: Context, name: str, role: str, series: Iterable[str] | None = None) -> str:
    """Returns the key, which is stored nowhere. The first key closes the service for good."""
    limits = None if series is None else sorted(set(series))
    _check(name, role, limits)
    key, now = _PREFIX + secrets.token_urlsafe(32), context.now()
    try:
        with context.database.write() as connection:
            was_open = not keys.ever_created(connection)
            keys.insert(connection, KeyRecord(name, sha256(key), role, limits, now))
            audit.insert(connection, audit.Entry(now, None, "create_key", name))
    except IntegrityError:
        detail = f"A key has been named {name!r} before. Choose another name, so that the audit log tells them apart."
        raise Conflict(detail, code="key_exists") from None
    if was_open:
        time.sleep(REMEMBER_SECONDS)
    return key


def listed(context: Context) -> list[KeyRecord]:
    with context.database.read() as connection:
        return keys.listed(connection)


def revoke(context: Context, name: str) -> None:
    """By the time this returns, no replica accepts the key or a sign-in that was made with it."""
    now = context.now()
    with context.database.write() as connection:
        record = keys.by_name(connection, name) if is_id(name) else None
        if record is None:
            remedy = "Unset that variable, and restart." if name == ADMIN_KEY_NAME else "`keys list` shows them."
            raise NotFound(f"No stored key is named {name[:100]!r}. {remedy}", code="key_not_found")
        if record.revoked_at is None:
            keys.revoke(connection, name, now)
            audit.insert(connection, audit.Entry(now, None, "revoke_key", name))
    time.sleep(REMEMBER_SECONDS)


def sha256(secret: str) -> str:
    """A key is 256 random bits, so a slow or salted hash would add nothing."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _check(name: str, role: str, series: list[str] | None) -> None:
    check_name(name, "A key's name")
    if name == ADMIN_KEY_NAME:
        raise InvalidInput(f"The name {name} is kept for the key in that variable. Choose another.")
    if role not in ROLES:
        raise InvalidInput(f"A key's role is one of {', '.join(ROLES)}.")
    if series == []:
        raise InvalidInput("A key that is limited to series needs at least one.")
    for series_id in series or ():
        check_name(series_id, "A series' id")
