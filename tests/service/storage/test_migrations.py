import contextlib
import subprocess
import sys

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import inspect, text

from service.errors import CannotStart
from service.settings import Settings
from service.storage import migrations
from service.storage.admin import transfer
from service.storage.database import Database
from service.storage.queue import TABLE_PREFIX
from service.storage.schema.all_tables import metadata
from tests.service.live import ROOT, environment

pytestmark = pytest.mark.both_databases

PREPARE_ON_CUE = """
from service.processes.startup import prepare_data
from service.settings import Settings
print(flush=True)
input()
prepare_data(Settings.from_environment())
"""


@pytest.fixture
def blank(request, tmp_path, database_kind):
    return Settings(tmp_path, None if database_kind == "sqlite" else request.getfixturevalue("postgres").new_database())


def test_migrations_build_exactly_the_tables_that_the_code_declares(context):
    def ours(name, kind, _parents):
        return kind != "table" or not name.startswith(TABLE_PREFIX)

    with context.database.read() as connection:
        options = {"include_name": ours, "compare_type": True, "compare_server_default": True}
        assert compare_metadata(MigrationContext.configure(connection, opts=options), metadata) == []


def test_no_table_gives_out_a_key_twice(context):
    """Alembic's comparison does not look at this."""
    with context.database.read() as connection:
        for name in [table.name for table in metadata.sorted_tables if "key" in table.c]:
            if context.database.is_sqlite:
                query = text("SELECT sql LIKE '%AUTOINCREMENT%' FROM sqlite_master WHERE name = :name")
            else:
                query = text("SELECT pg_get_serial_sequence(:name, 'key')")
            assert connection.scalar(query, {"name": name}), name


def test_replicas_that_start_together_all_find_the_schema_ready(blank):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    command, variables = [sys.executable, "-c", PREPARE_ON_CUE], environment(**blank.environment())
    replicas = [subprocess.Popen(command, cwd=ROOT, env=variables, **pipes) for _ in range(3)]
    for replica in replicas:
        replica.stdout.readline()
    for replica in replicas:
        print(file=replica.stdin, flush=True)
    assert [(replica.communicate()[1], replica.returncode) for replica in replicas] == [("", 0)] * 3
    with contextlib.closing(Database(blank.database)) as database, database.read() as connection:
        assert len(transfer.stored_tables(connection)) == len(metadata.tables)


def test_a_migration_that_fails_leaves_nothing_half_done(blank):
    with contextlib.closing(Database(blank.database)) as database:
        with database.write() as connection:
            connection.execute(text("CREATE TABLE audit_entries (other INTEGER)"))
        with pytest.raises(Exception, match="already exists"):
            migrations.migrate(database)
        assert inspect(database.engine).get_table_names() == ["audit_entries"]


def test_a_database_from_a_newer_release_is_refused(context):
    with context.database.write() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(CannotStart, match="newer release"):
        migrations.migrate(context.database)
