"""Tells who holds a key or a sign-in, at nearly no cost to a request."""

import hmac
import secrets
import time
from collections.abc import Callable

from service.operations.access.callers import ANYONE, Caller
from service.operations.access.keys import ADMIN_KEY_NAME, REMEMBER_SECONDS, is_protected, sha256
from service.operations.context import Context
from service.storage.access import keys
from service.storage.access.keys import KeyRecord, SignIn

SIGN_IN_SECONDS = 30 * 24 * 3600
"""Long, since a control room's wall screen has no one at its keyboard."""

_MAX_REMEMBERED = 10_000


class Keyring:
    """It remembers only who was let in, so a new key works at once and wrong ones cannot fill the memory."""

    def __init__(self, context: Context) -> None:
        self._context = context
        admin_key = context.settings.admin_key
        self._admin = KeyRecord(ADMIN_KEY_NAME, sha256(admin_key), "admin", None, 0) if admin_key else None
        self._closed = self._admin is not None
        self._remembered: dict[tuple[str, str], tuple[float, Caller]] = {}

    def is_open(self) -> bool:
        """Whether there has never been a key."""
        if not self._closed and self._remember("open", "", self._anyone) is None:
            self._closed = True
        return not self._closed

    def holder(self, key: str) -> Caller | None:
        digest = sha256(key)
        return self._remember("key", digest, lambda: _caller(self._by_hash(digest)))

    def signed_in(self, token: str) -> Caller | None:
        return self._remember("sign-in", sha256(token), lambda: _caller(self._by_token(token)))

    def sign_in(self, key: str) -> str | None:
        """A token that stands for the key in a browser, so that the key itself is kept in none."""
        record = self._by_hash(sha256(key))
        if record is None or record.revoked_at is not None:
            return None
        token, now = secrets.token_urlsafe(32), self._context.now()
        with self._context.database.write() as connection:
            sign_in = SignIn(sha256(token), record.name, _seal(token, record), now + SIGN_IN_SECONDS)
            keys.insert_sign_in(connection, sign_in, now)
        return token

    def sign_out(self, token: str) -> None:
        if self.signed_in(token):
            with self._context.database.write() as connection:
                keys.delete_sign_in(connection, sha256(token))
            time.sleep(REMEMBER_SECONDS)

    def _remember(self, kind: str, digest: str, look_up: Callable[[], Caller | None]) -> Caller | None:
        # Timed from before the query, so that no answer outlives a revocation by more than the revoker waits.
        now = time.monotonic()
        until, found = self._remembered.get((kind, digest), (now, None))
        if now >= until and (found := look_up()):
            if len(self._remembered) >= _MAX_REMEMBERED:
                self._remembered.clear()
            self._remembered[kind, digest] = now + REMEMBER_SECONDS, found
        return found

    def _anyone(self) -> Caller | None:
        return None if is_protected(self._context) else ANYONE

    def _by_hash(self, digest: str) -> KeyRecord | None:
        if self._admin and hmac.compare_digest(digest, self._admin.sha256):
            return self._admin
        with self._context.database.read() as connection:
            return keys.by_hash(connection, digest)

    def _by_token(self, token: str) -> KeyRecord | None:
        with self._context.database.read() as connection:
            sign_in = keys.find_sign_in(connection, sha256(token), self._context.now())
            if sign_in is None:
                return None
            record = self._admin if sign_in.key_name == ADMIN_KEY_NAME else keys.by_name(connection, sign_in.key_name)
        return record if record and hmac.compare_digest(sign_in.seal, _seal(token, record)) else None


def _caller(record: KeyRecord | None) -> Caller | None:
    if record is None or record.revoked_at is not None:
        return None
    return Caller(record.name, record.role, None if record.series is None else frozenset(record.series))


def _seal(token: str, record: KeyRecord) -> str:
    return hmac.new(token.encode(), record.sha256.encode(), "sha256").hexdigest()
