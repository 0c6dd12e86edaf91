import json

import pytest
from click.testing import CliRunner

from service.cli import main


@pytest.fixture
def keys(settings):
    def run(*arguments):
        variables = {"CLEARLOAD_DATABASE_URL": settings.database_url, "CLEARLOAD_ADMIN_KEY": None}
        return CliRunner().invoke(main, ["keys", *arguments, "--data-dir", str(settings.data_dir)], env=variables)

    return run


@pytest.mark.both_databases
def test_a_key_is_created_listed_and_revoked_while_the_service_runs(keys, client, series):
    assert "No key" in keys("list").stdout
    holder = client.with_key(keys("create", "ems", "--role=write", "--series=north", "--series=south").stdout.strip())
    holder.create("south")
    holder.get("/v1/series/west").problem(403)
    assert keys("list").stdout.splitlines()[1].split()[::4] == ["ems", "north,south"]

    assert "stays closed" in keys("revoke", "ems").stderr
    holder.get(series).problem(401)
    (listed,) = json.loads(keys("list", "--json").stdout)["keys"]
    assert (listed["name"], listed["role"], listed["series"]) == ("ems", "write", ["north", "south"])
    assert listed["revoked_at"] and keys("revoke", "ems").exit_code == 0


def test_a_key_only_reads_unless_told_otherwise_and_is_stored_nowhere(keys, client, series, settings):
    key = keys("create", "desk").stdout.strip()
    client.with_key(key).get(series).ok()
    client.with_key(key).delete(series).problem(403)
    assert key not in keys("list").output + keys("list", "--json").output
    assert not any(key.encode() in path.read_bytes() for path in settings.data_dir.iterdir() if path.is_file())


def test_a_mistake_ends_in_one_line_and_makes_no_key(keys):
    keys("create", "ems")
    for arguments, said in [
        (("create", "ems"), "another name"),
        (("create", "two words"), "letters"),
        (("create", "CLEARLOAD_ADMIN_KEY"), "Choose another"),
        (("create", "desk", "--series=north,south"), "north,south"),
        (("create", "desk", "--series="), "letters"),
        (("revoke", "desk"), "No stored key"),
        (("revoke", "CLEARLOAD_ADMIN_KEY"), "Unset"),
    ]:
        result = keys(*arguments)
        assert (result.exit_code, result.stdout) == (1, "")
        assert said in result.stderr and result.stderr.count("\n") == 1
    assert len(keys("list").stdout.splitlines()) == 2
