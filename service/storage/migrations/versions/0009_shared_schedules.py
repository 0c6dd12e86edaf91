"""Schedules that many series share."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"

Key = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def upgrade() -> None:
    op.create_table(
        "shared_schedules",
        sa.Column("key", Key, primary_key=True),
        sa.Column("id", sa.Text, nullable=False, unique=True),
        sa.Column("tag", sa.Text),
        sa.Column("action", sa.Text, nullable=False),
        sa.Column("cron", sa.Text, nullable=False),
        sa.Column("options", sa.JSON, nullable=False),
        sa.Column("enabled", sa.Boolean, nullable=False),
        sa.Column("created_at", sa.BigInteger, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "schedule_copies",
        sa.Column("schedule_key", Key, sa.ForeignKey("schedules.key", ondelete="CASCADE"), primary_key=True),
        sa.Column("shared_key", Key, sa.ForeignKey("shared_schedules.key"), nullable=False, index=True),
    )
