"""The rows of finished backtests. Their points are in the artifact store."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection

from service.storage import records
from service.storage.schema.tables import backtests


@dataclass(frozen=True)
class BacktestRecord:
    key: int
    id: str
    series_key: int
    job_id: str
    plan: Mapping[str, Any]
    report: Mapping[str, Any]
    path: str
    sha256: str
    created_at: int


def get(connection: Connection, backtest_id: str) -> BacktestRecord:
    remedy = "A backtest's id is in the result of its job, once that has succeeded."
    return BacktestRecord(**records.by_id(connection, backtests, "backtest", backtest_id, remedy))


def listed(connection: Connection, series: int, before: int | None, limit: int) -> list[BacktestRecord]:
    rows = records.newest_first(connection, backtests, before, limit, backtests.c.series_key == series)
    return [BacktestRecord(**row) for row in rows]


def insert(connection: Connection, **values: Any) -> BacktestRecord:
    return BacktestRecord(**records.insert(connection, backtests, **values))


def delete(connection: Connection, key: int) -> None:
    connection.execute(backtests.delete().where(backtests.c.key == key))
