"""The tables of the daily cycle. A change here needs a migration."""

from sqlalchemy import JSON, BigInteger, Boolean, Column, Double, ForeignKey, Index, Table, Text, UniqueConstraint

from service.storage.schema.tables import Key, metadata


def _owned(name: str, *columns: Column | Index | UniqueConstraint) -> Table:
    return Table(
        name,
        metadata,
        Column("key", Key, primary_key=True),
        Column("id", Text, nullable=False, unique=True),
        Column("series_key", Key, ForeignKey("series.key", ondelete="CASCADE"), nullable=False),
        *columns,
        sqlite_autoincrement=True,
    )


events = _owned(
    "events",
    Column("name", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("start", BigInteger, nullable=False),
    Column("end", BigInteger, nullable=False),
    Column("created_at", BigInteger, nullable=False),
    Column("withdrawn_at", BigInteger),
    Index(None, "series_key", "end"),
)

adjustments = _owned(
    "adjustments",
    Column("operation", Text, nullable=False),
    Column("amount", Double, nullable=False),
    Column("reason", Text, nullable=False),
    Column("author", Text, nullable=False),
    Column("start", BigInteger, nullable=False),
    Column("end", BigInteger, nullable=False),
    Column("created_at", BigInteger, nullable=False),
    Column("withdrawn_at", BigInteger),
    Index(None, "series_key", "end"),
)

# The model and the schedule are named, not referred to, since the record must outlive both.
issued_forecasts = _owned(
    "issued_forecasts",
    Column("product", Text, nullable=False),
    Column("as_of", BigInteger, nullable=False),
    Column("start", BigInteger, nullable=False),
    Column("end", BigInteger, nullable=False),
    Column("variant", Text, nullable=False),
    Column("model_id", Text, index=True),
    Column("schedule_id", Text),
    Column("issued_at", BigInteger, nullable=False),
    Column("document", JSON, nullable=False),
    UniqueConstraint("series_key", "product", "as_of", "start", "end", "variant"),
    Index(None, "series_key", "end"),
)

schedules = _owned(
    "schedules",
    Column("action", Text, nullable=False),
    Column("cron", Text, nullable=False),
    Column("options", JSON, nullable=False),
    Column("enabled", Boolean, nullable=False),
    Column("next_run_at", BigInteger, index=True),
    Column("created_at", BigInteger, nullable=False),
    Index(None, "series_key"),
)

schedule_runs = Table(
    "schedule_runs",
    metadata,
    Column("key", Key, primary_key=True),
    Column("schedule_key", Key, ForeignKey("schedules.key", ondelete="CASCADE"), nullable=False),
    Column("due_at", BigInteger, nullable=False),
    Column("ran_at", BigInteger, nullable=False),
    Column("missed_since", BigInteger),
    Column("status", Text, nullable=False, index=True),
    Column("job_id", Text),
    Column("result", JSON(none_as_null=True)),
    Column("error", JSON(none_as_null=True)),
    UniqueConstraint("schedule_key", "due_at"),
    sqlite_autoincrement=True,
)
