"""A stored total as a backtest takes it: with the history of every series under it, and none of their models."""

from sqlalchemy import Connection

from forecasting.core.clock import LATEST
from forecasting.evaluation.total_backtest import check_size
from forecasting.totals.hierarchy import Member, Total
from service.operations.series.histories import own_history
from service.operations.totals.tree import StoredNode, tree_of
from service.storage.series.series import Series


def with_histories(connection: Connection, series: Series, now: int, issued_by: int = LATEST) -> Total | None:
    """None unless the series is a total."""
    if (total := tree_of(connection, series)) is None:
        return None
    check_size(sum(1 for _ in total.walk()))

    def loaded(node: StoredNode) -> Member | Total:
        history = own_history(connection, node.series, issued_by=issued_by, now=now)
        return Total(node.id, [*map(loaded, node.members)], history) if node.members else Member(node.id, history)

    found = loaded(total)
    assert isinstance(found, Total)
    return found
