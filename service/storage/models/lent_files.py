"""The copies of lenders' models. All who borrow one model share one copy, which lasts as long as any of them."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass

from sqlalchemy import Connection, select

from service.storage.database import take_turns
from service.storage.schema.tables import lent_files, models

_FILE = lent_files.c.lender_id, lent_files.c.path, lent_files.c.sha256


@dataclass(frozen=True, order=True)
class LentFile:
    lender_id: str
    """Of the model that it is a copy of."""
    path: str
    sha256: str


def lock(connection: Connection, lender_ids: Iterable[str]) -> None:
    """Keeps one transaction from removing a copy that another is about to name."""
    for lender_id in sorted(set(lender_ids)):
        take_turns(connection, f"lent.{lender_id}")


def newest(connection: Connection, lender_id: str) -> LentFile | None:
    query = select(*_FILE).where(lent_files.c.lender_id == lender_id).order_by(lent_files.c.model_key.desc())
    row = connection.execute(query.limit(1)).first()
    return None if row is None else LentFile(*row)


def of_series(connection: Connection, series: int) -> list[LentFile]:
    """Those that any of its models borrows."""
    query = select(*_FILE).join(models).where(models.c.series_key == series).distinct()
    return [LentFile(*row) for row in connection.execute(query)]


def is_needed(connection: Connection, file: LentFile) -> bool:
    query = select(1).where(lent_files.c.lender_id == file.lender_id, lent_files.c.path == file.path)
    return connection.scalar(query.limit(1)) is not None


def insert(connection: Connection, model: int, files: Iterable[LentFile]) -> None:
    for file in files:
        connection.execute(lent_files.insert().values(model_key=model, **asdict(file)))
