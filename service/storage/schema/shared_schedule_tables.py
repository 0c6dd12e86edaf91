"""Schedules that many series share. A change here needs a migration."""

from sqlalchemy import JSON, BigInteger, Boolean, Column, ForeignKey, Table, Text

from service.storage.schema.tables import Key, metadata

shared_schedules = Table(
    "shared_schedules",
    metadata,
    Column("key", Key, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("tag", Text),
    Column("action", Text, nullable=False),
    Column("cron", Text, nullable=False),
    Column("options", JSON, nullable=False),
    Column("enabled", Boolean, nullable=False),
    Column("created_at", BigInteger, nullable=False),
    sqlite_autoincrement=True,
)

schedule_copies = Table(
    "schedule_copies",
    metadata,
    Column("schedule_key", Key, ForeignKey("schedules.key", ondelete="CASCADE"), primary_key=True),
    Column("shared_key", Key, ForeignKey("shared_schedules.key"), nullable=False, index=True),
)
