"""Events, adjustments, issued forecasts, schedules and their runs."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

KEY = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    _create_owned("events", *_required(sa.Text(), "name", "kind"), *_withdrawable_period())
    _index("events", "series_key", "end")
    _create_owned(
        "adjustments",
        *_required(sa.Text(), "operation"),
        *_required(sa.Double(), "amount"),
        *_required(sa.Text(), "reason", "author"),
        *_withdrawable_period(),
    )
    _index("adjustments", "series_key", "end")
    _create_owned(
        "issued_forecasts",
        *_required(sa.Text(), "product"),
        *_required(sa.BigInteger(), "as_of", "start", "end"),
        *_required(sa.Text(), "variant"),
        sa.Column("model_id", sa.Text()),
        sa.Column("schedule_id", sa.Text()),
        *_required(sa.BigInteger(), "issued_at"),
        *_required(sa.JSON(), "document"),
        sa.UniqueConstraint(
            "series_key", "product", "as_of", "start", "end", "variant", name=op.f("uq_issued_forecasts_series_key")
        ),
    )
    _index("issued_forecasts", "series_key", "end")
    _index("issued_forecasts", "model_id")
    _create_owned(
        "schedules",
        *_required(sa.Text(), "action", "cron"),
        *_required(sa.JSON(), "options"),
        *_required(sa.Boolean(), "enabled"),
        sa.Column("next_run_at", sa.BigInteger()),
        *_required(sa.BigInteger(), "created_at"),
    )
    _index("schedules", "series_key")
    _index("schedules", "next_run_at")
    op.create_table(
        "schedule_runs",
        *_required(KEY, "key", "schedule_key"),
        *_required(sa.BigInteger(), "due_at", "ran_at"),
        sa.Column("missed_since", sa.BigInteger()),
        *_required(sa.Text(), "status"),
        sa.Column("job_id", sa.Text()),
        sa.Column("result", sa.JSON(none_as_null=True)),
        sa.Column("error", sa.JSON(none_as_null=True)),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_schedule_runs")),
        sa.ForeignKeyConstraint(
            ["schedule_key"], ["schedules.key"], name=op.f("fk_schedule_runs_schedule_key"), ondelete="CASCADE"
        ),
        sa.UniqueConstraint("schedule_key", "due_at", name=op.f("uq_schedule_runs_schedule_key")),
        sqlite_autoincrement=True,
    )
    _index("schedule_runs", "status")


def _required(kind: sa.types.TypeEngine, *names: str) -> list[sa.Column]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _withdrawable_period() -> list[sa.Column]:
    return [*_required(sa.BigInteger(), "start", "end", "created_at"), sa.Column("withdrawn_at", sa.BigInteger())]


def _create_owned(table: str, *columns: sa.Column | sa.UniqueConstraint) -> None:
    op.create_table(
        table,
        *_required(KEY, "key"),
        *_required(sa.Text(), "id"),
        *_required(KEY, "series_key"),
        *columns,
        sa.PrimaryKeyConstraint("key", name=op.f(f"pk_{table}")),
        sa.UniqueConstraint("id", name=op.f(f"uq_{table}_id")),
        sa.ForeignKeyConstraint(
            ["series_key"], ["series.key"], name=op.f(f"fk_{table}_series_key"), ondelete="CASCADE"
        ),
        sqlite_autoincrement=True,
    )


def _index(table: str, *columns: str) -> None:
    op.create_index(op.f(f"ix_{table}_{'_'.join(columns)}"), table, list(columns))
