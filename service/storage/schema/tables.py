"""The schema. A change here needs a migration.

Times are whole seconds since 1970 UTC. ``id`` is the name that users see; ``key`` is internal, rises, and is never
used twice, so nothing that referred to a deleted series can attach itself to a new one of the same name.
"""

from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    false,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)

# SQLite counts up only a column that is declared as exactly INTEGER.
Key = BigInteger().with_variant(Integer, "sqlite")


def _owner(*, primary_key: bool = False) -> Column[int]:
    return Column(
        "series_key", Key, ForeignKey("series.key", ondelete="CASCADE"), nullable=False, primary_key=primary_key
    )


def packed_readings() -> list[Column[Any]]:
    return [
        Column("variable", Text, primary_key=True),
        Column("first_start", BigInteger, nullable=False),
        Column("last_end", BigInteger, nullable=False),
        Column("readings", Integer, nullable=False),
        Column("data", LargeBinary, nullable=False),
    ]


series = Table(
    "series",
    metadata,
    Column("key", Key, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("description", Text),
    Column("timezone", Text, nullable=False),
    Column("resolution_minutes", Integer, nullable=False),
    Column("unit", Text, nullable=False),
    Column("temperature_unit", Text, nullable=False),
    Column("country", Text),
    Column("subdivision", Text),
    Column("version", BigInteger, nullable=False),
    Column("created_at", BigInteger, nullable=False),
    Column("latitude", Double),
    Column("longitude", Double),
    Column("inputs", JSON),
    Column("school_holidays", Boolean, nullable=False, server_default=false()),
    Column("capacity", Double),
    sqlite_autoincrement=True,
)

reading_blocks = Table(
    "reading_blocks",
    metadata,
    _owner(primary_key=True),
    Column("block", Integer, primary_key=True),
    *packed_readings(),
)

weather_issues = Table(
    "weather_issues",
    metadata,
    _owner(primary_key=True),
    Column("issued_at", BigInteger, primary_key=True),
    *packed_readings(),
    Index(None, "series_key", "last_end"),
)

models = Table(
    "models",
    metadata,
    Column("key", Key, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    _owner(),
    Column("job_id", Text, nullable=False, unique=True),
    Column("method", Text, nullable=False),
    Column("params", JSON, nullable=False),
    Column("products", JSON, nullable=False),
    Column("trained_from", BigInteger, nullable=False),
    Column("trained_to", BigInteger, nullable=False),
    Column("scores", JSON, nullable=False),
    Column("path", Text, nullable=False),
    Column("sha256", Text, nullable=False),
    Column("created_at", BigInteger, nullable=False),
    Column("weather", JSON(none_as_null=True)),
    Column("reconciliation", JSON(none_as_null=True)),
    Column("borrowing", JSON(none_as_null=True)),
    Index(None, "series_key", "method"),
    sqlite_autoincrement=True,
)

# Each model that borrows names the copies of its lenders here, so that they are kept and backed up.
lent_files = Table(
    "lent_files",
    metadata,
    Column("model_key", Key, ForeignKey("models.key", ondelete="CASCADE"), primary_key=True),
    Column("lender_id", Text, primary_key=True, index=True),
    Column("path", Text, nullable=False),
    Column("sha256", Text, nullable=False),
)

# A product's active model is the one activated at the highest version of the series; the other rows are its past.
activations = Table(
    "activations",
    metadata,
    _owner(primary_key=True),
    Column("product", Text, primary_key=True),
    Column("model_key", Key, ForeignKey("models.key", ondelete="CASCADE"), primary_key=True, index=True),
    Column("version", BigInteger, nullable=False),
)

backtests = Table(
    "backtests",
    metadata,
    Column("key", Key, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    _owner(),
    Column("job_id", Text, nullable=False, unique=True),
    Column("plan", JSON, nullable=False),
    Column("report", JSON, nullable=False),
    Column("path", Text, nullable=False),
    Column("sha256", Text, nullable=False),
    Column("created_at", BigInteger, nullable=False),
    Index(None, "series_key"),
    sqlite_autoincrement=True,
)

# A job outlives its series, so that whoever polls it learns what became of it.
jobs = Table(
    "jobs",
    metadata,
    Column("key", Key, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("series_key", Key, ForeignKey("series.key", ondelete="SET NULL"), index=True),
    Column("series_id", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("request", JSON, nullable=False),
    Column("status", Text, nullable=False, index=True),
    Column("progress", Double, nullable=False),
    Column("result", JSON(none_as_null=True)),
    Column("error", JSON(none_as_null=True)),
    Column("attempts", Integer, nullable=False),
    Column("lease", Text),
    Column("lease_until", BigInteger),
    Column("queued_at", BigInteger, nullable=False),
    Column("created_at", BigInteger, nullable=False),
    Column("started_at", BigInteger),
    Column("finished_at", BigInteger),
    Index(None, "series_key", "kind", "key"),
    sqlite_autoincrement=True,
)
