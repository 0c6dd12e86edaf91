"""How the fetching of each station's weather stands. A change here needs a migration."""

from sqlalchemy import JSON, BigInteger, Column, Double, ForeignKey, Integer, Table, Text

from service.storage.schema.tables import Key, metadata

station_fetches = Table(
    "station_fetches",
    metadata,
    Column("station_key", Key, ForeignKey("stations.key", ondelete="CASCADE"), primary_key=True),
    Column("provider", Text, nullable=False),
    Column("latitude", Double, nullable=False),
    Column("longitude", Double, nullable=False),
    Column("due_at", BigInteger, nullable=False),
    Column("not_before", BigInteger, nullable=False),
    Column("throttled_until", BigInteger, nullable=False),
    Column("lease", Text),
    Column("lease_until", BigInteger, nullable=False),
    Column("attempted_at", BigInteger),
    Column("succeeded_at", BigInteger),
    Column("failures", Integer, nullable=False),
    Column("error", JSON(none_as_null=True)),
    Column("warnings", JSON, nullable=False),
    Column("last_modified", Text),
    Column("history_from", BigInteger),
    Column("history_until", BigInteger),
)
