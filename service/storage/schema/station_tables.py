"""Weather stations, their readings, and the series that use them. A change here needs a migration."""

from sqlalchemy import BigInteger, Column, Double, ForeignKey, Index, Integer, Table, Text

from service.storage.schema.tables import Key, metadata, packed_readings


def _owner() -> Column[int]:
    return Column("station_key", Key, ForeignKey("stations.key", ondelete="CASCADE"), primary_key=True)


stations = Table(
    "stations",
    metadata,
    Column("key", Key, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("description", Text),
    Column("timezone", Text, nullable=False),
    Column("temperature_unit", Text, nullable=False),
    Column("latitude", Double),
    Column("longitude", Double),
    Column("provider", Text),
    Column("version", BigInteger, nullable=False),
    Column("created_at", BigInteger, nullable=False),
    sqlite_autoincrement=True,
)

series_stations = Table(
    "series_stations",
    metadata,
    Column("series_key", Key, ForeignKey("series.key", ondelete="CASCADE"), primary_key=True),
    Column("station_key", Key, ForeignKey("stations.key"), primary_key=True, index=True),
    Column("position", Integer, nullable=False),
)

station_reading_blocks = Table(
    "station_reading_blocks", metadata, _owner(), Column("block", Integer, primary_key=True), *packed_readings()
)

station_weather_issues = Table(
    "station_weather_issues",
    metadata,
    _owner(),
    Column("issued_at", BigInteger, primary_key=True),
    *packed_readings(),
    Index(None, "station_key", "last_end"),
)
