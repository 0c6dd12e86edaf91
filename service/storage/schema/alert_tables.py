"""The tables of alerts and of their delivery. A change here needs a migration."""

from sqlalchemy import JSON, BigInteger, Boolean, Column, ForeignKey, Index, Integer, Table, Text

from service.storage.schema.tables import Key, metadata

forecast_checks = Table(
    "forecast_checks",
    metadata,
    Column("series_key", Key, ForeignKey("series.key", ondelete="CASCADE"), primary_key=True),
    Column("version", BigInteger, nullable=False),
    Column("checked_at", BigInteger, nullable=False),
    Column("findings", JSON(none_as_null=True)),
)

# It names series by id and not by key, so that the alerts of a deleted series can be announced as closed.
announced_alerts = Table(
    "announced_alerts",
    metadata,
    Column("series_id", Text, primary_key=True),
    Column("code", Text, primary_key=True),
    Column("document", JSON, nullable=False),
    Column("tags", JSON, nullable=False),
)

webhooks = Table(
    "webhooks",
    metadata,
    Column("key", Key, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("url", Text, nullable=False),
    Column("secret", Text, nullable=False),
    Column("events", JSON, nullable=False),
    Column("tag", Text),
    Column("series", JSON(none_as_null=True)),
    Column("description", Text),
    Column("enabled", Boolean, nullable=False),
    Column("outages", Integer, nullable=False),
    Column("paused_until", BigInteger, nullable=False),
    Column("created_at", BigInteger, nullable=False),
    sqlite_autoincrement=True,
)

webhook_deliveries = Table(
    "webhook_deliveries",
    metadata,
    Column("key", Key, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("webhook_key", Key, ForeignKey("webhooks.key", ondelete="CASCADE"), nullable=False),
    Column("body", Text, nullable=False),
    Column("status", Text, nullable=False),
    Column("attempts", Integer, nullable=False),
    Column("error", JSON(none_as_null=True)),
    Column("created_at", BigInteger, nullable=False),
    Column("due_at", BigInteger, nullable=False),
    Column("expires_at", BigInteger, nullable=False),
    Column("finished_at", BigInteger),
    Index(None, "webhook_key", "status", "due_at"),
    sqlite_autoincrement=True,
)

pending_exports = Table(
    "pending_exports",
    metadata,
    Column("issued_key", Key, ForeignKey("issued_forecasts.key", ondelete="CASCADE"), primary_key=True),
    Column("attempts", Integer, nullable=False),
    Column("error", Text),
    Column("created_at", BigInteger, nullable=False),
    Column("due_at", BigInteger, nullable=False, index=True),
)

# What pruned jobs took. A metric that counts jobs must never fall.
pruned_jobs = Table(
    "pruned_jobs",
    metadata,
    Column("kind", Text, primary_key=True),
    Column("status", Text, primary_key=True),
    Column("seconds", BigInteger, primary_key=True, autoincrement=False),
    Column("jobs", BigInteger, nullable=False),
)
