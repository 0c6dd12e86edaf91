"""The tables of keys, of sign-ins and of the audit log."""

from sqlalchemy import JSON, BigInteger, Column, Index, Table, Text

from service.storage.schema.tables import Key, metadata

# A revoked key keeps its row: its name stays its own in the audit log, and the service stays closed.
api_keys = Table(
    "api_keys",
    metadata,
    Column("name", Text, primary_key=True),
    Column("sha256", Text, nullable=False, unique=True),
    Column("role", Text, nullable=False),
    Column("series", JSON(none_as_null=True)),
    Column("created_at", BigInteger, nullable=False),
    Column("revoked_at", BigInteger),
)

sign_ins = Table(
    "sign_ins",
    metadata,
    Column("sha256", Text, primary_key=True),
    Column("key_name", Text, nullable=False),
    Column("seal", Text, nullable=False),
    Column("expires_at", BigInteger, nullable=False),
)

# It names series by id and not by key, since an entry outlives its series.
audit_entries = Table(
    "audit_entries",
    metadata,
    Column("key", Key, primary_key=True),
    Column("time", BigInteger, nullable=False),
    Column("key_name", Text),
    Column("action", Text, nullable=False),
    Column("outcome", Text, nullable=False),
    Column("series_id", Text),
    Column("target", Text, nullable=False),
    Column("address", Text),
    Column("request_id", Text),
    Index(None, "series_id"),
    sqlite_autoincrement=True,
)
