"""PostgreSQL servers that freeze, stand in a list, or cannot hold every character."""

import contextlib
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import psycopg
import pytest
from sqlalchemy import text
from sqlalchemy.exc import OperationalError

from service.errors import CannotStart
from service.operations.context import Context
from service.processes.startup import prepare_data
from service.storage import postgres as connections
from service.storage.database import Database
from service.storage.outages import UNAVAILABLE, outage_of
from tests.service.helpers import Client
from tests.service.postgres import free_port


@pytest.fixture
def database_kind():
    return "postgresql"


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(connections, "QUIET_SECONDS", 0.2)
    monkeypatch.setitem(connections.DEFAULTS, "connect_timeout", "2")


def test_a_frozen_server_is_an_outage_that_holds_one_thread_and_ends_when_it_wakes(
    impatient, postgres, client, context
):
    series = client.create()
    assert context.queue.size() == 0
    together = threading.Barrier(4)

    def refusal(_):
        together.wait()
        with pytest.raises(OperationalError) as raised, context.database.read():
            pass
        return str(raised.value.orig)

    with context.database.engine.connect() as in_hand, postgres.frozen(), ThreadPoolExecutor(4) as pool:
        queue = pool.submit(context.queue.size)
        request = pool.submit(client.get, series)
        with pytest.raises(OperationalError) as cut_off:
            in_hand.execute(text("SELECT 1"))
        assert outage_of(cut_off.value) is outage_of(queue.exception()) is UNAVAILABLE
        request.result().problem(503, "storage_unavailable")
        reasons = list(pool.map(refusal, range(4)))
        assert sum("timeout" in reason for reason in reasons) == 1
        assert reasons.count("the server has stopped answering") == 3
    client.get(series).ok()
    assert context.queue.size() == 0


def test_a_slow_statement_of_a_live_server_is_waited_for_up_to_the_limit(impatient, settings):
    with contextlib.closing(Database(settings.database, statement_seconds=2)) as database:
        with database.read() as connection:
            assert connection.scalar(text("SELECT 7 FROM pg_sleep(0.7)")) == 7
        with pytest.raises(OperationalError, match="did not answer in 2 s"), database.read() as connection:
            connection.execute(text("SELECT pg_sleep(20)"))


def test_of_several_hosts_the_one_that_answers_is_used(postgres, settings):
    dead = f"127.0.0.1:{free_port()}"
    listed = replace(settings, database_url=settings.database_url.replace("@", f"@{dead},"))
    assert listed.database_name.startswith(f"postgresql://{dead},127.0.0.1:{postgres.port}/test_")
    prepare_data(listed)
    with contextlib.closing(Context(listed)) as context:
        Client(context).create()
        assert context.queue.size() == 0


@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII"])
def test_a_database_that_is_not_utf8_is_refused_and_left_empty(postgres, settings, encoding):
    url = postgres.new_database(f"ENCODING {encoding} TEMPLATE template0")
    with pytest.raises(CannotStart, match=f"encoding is {encoding}"):
        prepare_data(replace(settings, database_url=url))
    with psycopg.connect(url) as connection:
        assert connection.execute("SELECT count(*) FROM pg_tables WHERE schemaname = 'public'").fetchone() == (0,)
