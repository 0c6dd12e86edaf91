"""A series' members, the series that it is like, its tags and its capacity."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

Key = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def _owner() -> sa.Column[int]:
    return sa.Column("series_key", Key, sa.ForeignKey("series.key", ondelete="CASCADE"), primary_key=True)


def upgrade() -> None:
    op.add_column("series", sa.Column("capacity", sa.Double))
    op.create_table(
        "series_members",
        _owner(),
        sa.Column("member_key", Key, sa.ForeignKey("series.key"), primary_key=True, index=True),
        sa.Column("position", sa.Integer, nullable=False),
    )
    op.create_table(
        "series_like",
        _owner(),
        sa.Column("like_key", Key, sa.ForeignKey("series.key", ondelete="CASCADE"), primary_key=True, index=True),
        sa.Column("position", sa.Integer, nullable=False),
    )
    op.create_table(
        "series_tags",
        _owner(),
        sa.Column("tag", sa.Text, primary_key=True, index=True),
        sa.Column("position", sa.Integer, nullable=False),
    )
