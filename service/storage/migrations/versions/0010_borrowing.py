"""What a model borrowed, and the files that keep it."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"

Key = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def upgrade() -> None:
    op.add_column("models", sa.Column("borrowing", sa.JSON(none_as_null=True)))
    op.create_table(
        "lent_files",
        sa.Column("model_key", Key, sa.ForeignKey("models.key", ondelete="CASCADE"), primary_key=True),
        sa.Column("lender_id", sa.Text, primary_key=True, index=True),
        sa.Column("path", sa.Text, nullable=False),
        sa.Column("sha256", sa.Text, nullable=False),
    )
