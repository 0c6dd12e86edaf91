import errno
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import event, text
from sqlalchemy.exc import DBAPIError

from forecasting.series import SeriesSettings
from service.storage.database import take_turns
from service.storage.outages import FULL, UNAVAILABLE, outage_of
from service.storage.series import series
from tests.service.helpers import town_csv

both_databases = pytest.mark.both_databases


def add(connection, name):
    series.insert(connection, name, SeriesSettings("UTC"), None, 0)


def names(connection):
    return [each.id for each in series.listed(connection, None, 100)]


@both_databases
def test_a_read_keeps_its_snapshot_and_holds_up_no_write(context):
    with context.database.read() as reader:
        assert names(reader) == []
        with context.database.write() as writer:
            add(writer, "north")
        assert names(reader) == []
    with context.database.read() as reader:
        assert names(reader) == ["north"]


@both_databases
def test_writes_that_take_turns_each_see_the_one_before(context):
    def add_next(_):
        # A read first, so that a pooled connection would show if it kept the isolation of reads.
        with context.database.read() as connection:
            names(connection)
        with context.database.write() as connection:
            take_turns(connection, "numbering")
            add(connection, f"s{len(names(connection))}")

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add_next, range(20)))
    with context.database.read() as connection:
        assert len(names(connection)) == 20


@both_databases
def test_the_queue_is_in_order_but_for_interrupted_jobs(context):
    for name in "abc":
        context.queue.put(name, first=name == "c")
    assert context.queue.size() == 3
    assert [context.queue.take() for _ in range(4)] == ["c", "a", "b", None]


@both_databases
def test_a_wrong_query_is_no_outage_but_a_read_only_database_is(context):
    with pytest.raises(DBAPIError) as wrong, context.database.read() as connection:
        connection.execute(text("SELECT nothing FROM nowhere"))
    assert outage_of(wrong.value) is None
    with pytest.raises(DBAPIError) as refused, context.database.write() as connection:
        connection.execute(
            text("PRAGMA query_only = ON" if context.database.is_sqlite else "SET TRANSACTION READ ONLY")
        )
        add(connection, "north")
    assert outage_of(refused.value) is UNAVAILABLE


def test_errors_of_files_are_told_apart():
    errors = OSError(errno.ENOSPC, ""), OSError(errno.EDQUOT, ""), OSError(errno.EROFS, ""), ValueError()
    assert [outage_of(error) for error in errors] == [FULL, FULL, UNAVAILABLE, None]


def test_a_full_database_answers_507_and_stores_nothing(client, context):
    path = client.create()

    def forbid_growth(connection):
        connection.exec_driver_sql("PRAGMA max_page_count = 1")

    event.listen(context.database.engine, "begin", forbid_growth)
    client.post(f"{path}/observations", data=town_csv()).problem(507, "storage_full")
    assert client.get(f"{path}/observations").ok()["observations"] == []
