"""How series relate to each other: totals, likeness and tags. A change here needs a migration."""

from sqlalchemy import Column, ForeignKey, Integer, Table, Text

from service.storage.schema.tables import Key, metadata


def _owner() -> Column[int]:
    return Column("series_key", Key, ForeignKey("series.key", ondelete="CASCADE"), primary_key=True)


series_members = Table(
    "series_members",
    metadata,
    _owner(),
    Column("member_key", Key, ForeignKey("series.key"), primary_key=True, index=True),
    Column("position", Integer, nullable=False),
)

series_like = Table(
    "series_like",
    metadata,
    _owner(),
    Column("like_key", Key, ForeignKey("series.key", ondelete="CASCADE"), primary_key=True, index=True),
    Column("position", Integer, nullable=False),
)

series_tags = Table(
    "series_tags",
    metadata,
    _owner(),
    Column("tag", Text, primary_key=True, index=True),
    Column("position", Integer, nullable=False),
)
