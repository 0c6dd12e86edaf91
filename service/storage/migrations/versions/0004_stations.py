"""Weather stations, a series' coordinates, inputs and school holidays, and the weather that a model uses."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

Key = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def upgrade() -> None:
    op.add_column("series", sa.Column("latitude", sa.Double))
    op.add_column("series", sa.Column("longitude", sa.Double))
    op.add_column("series", sa.Column("inputs", sa.JSON))
    op.add_column("series", sa.Column("school_holidays", sa.Boolean, nullable=False, server_default=sa.false()))
    op.add_column("models", sa.Column("weather", sa.JSON))
    op.create_table(
        "stations",
        sa.Column("key", Key, primary_key=True),
        sa.Column("id", sa.Text, nullable=False, unique=True),
        sa.Column("description", sa.Text),
        sa.Column("timezone", sa.Text, nullable=False),
        sa.Column("temperature_unit", sa.Text, nullable=False),
        sa.Column("latitude", sa.Double),
        sa.Column("longitude", sa.Double),
        sa.Column("provider", sa.Text),
        sa.Column("version", sa.BigInteger, nullable=False),
        sa.Column("created_at", sa.BigInteger, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "series_stations",
        sa.Column("series_key", Key, sa.ForeignKey("series.key", ondelete="CASCADE"), primary_key=True),
        sa.Column("station_key", Key, sa.ForeignKey("stations.key"), primary_key=True, index=True),
        sa.Column("position", sa.Integer, nullable=False),
    )
    op.create_table("station_reading_blocks", *_packed(sa.Column("block", sa.Integer, primary_key=True)))
    op.create_table(
        "station_weather_issues",
        *_packed(sa.Column("issued_at", sa.BigInteger, primary_key=True)),
        sa.Index(None, "station_key", "last_end"),
    )


def _packed(part: sa.Column[int]) -> list[sa.Column[Any]]:
    return [
        sa.Column("station_key", Key, sa.ForeignKey("stations.key", ondelete="CASCADE"), primary_key=True),
        part,
        sa.Column("variable", sa.Text, primary_key=True),
        sa.Column("first_start", sa.BigInteger, nullable=False),
        sa.Column("last_end", sa.BigInteger, nullable=False),
        sa.Column("readings", sa.Integer, nullable=False),
        sa.Column("data", sa.LargeBinary, nullable=False),
    ]
