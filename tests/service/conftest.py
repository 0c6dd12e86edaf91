import contextlib
import shutil

import pytest

from service.operations.context import Context
from service.processes.startup import prepare_data
from service.settings import Settings
from tests.machine import missing
from tests.service.delivery.receiver import receiving
from tests.service.helpers import NOW, Client, FakeClock, in_fahrenheit, town_csv
from tests.service.live import serving
from tests.service.postgres import Postgres, find_programs


def pytest_generate_tests(metafunc):
    if metafunc.definition.get_closest_marker("both_databases"):
        metafunc.parametrize("database_kind", ["sqlite", "postgresql"])


@pytest.fixture
def database_kind():
    """Mark a test or a module ``both_databases`` to run it on PostgreSQL too."""
    return "sqlite"


@pytest.fixture
def clock():
    return FakeClock()


@pytest.fixture(scope="session")
def migrated_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("migrated")
    prepare_data(Settings(folder))
    return folder


@pytest.fixture(scope="session")
def postgres():
    if find_programs() is None:
        missing("PostgreSQL (apt-get install postgresql)")
    with Postgres() as cluster:
        yield cluster


@pytest.fixture
def settings(request, tmp_path, migrated_folder, database_kind):
    """Of an empty, migrated installation."""
    if database_kind == "sqlite":
        return Settings(shutil.copytree(migrated_folder, tmp_path / "data"))
    settings = Settings(tmp_path / "data", database_url=request.getfixturevalue("postgres").new_database())
    prepare_data(settings)
    return settings


@pytest.fixture
def context(settings, clock):
    with contextlib.closing(Context(settings, clock)) as context:
        yield context


@pytest.fixture
def client(context):
    return Client(context)


@pytest.fixture
def series(client):
    """The path of an empty series, ``north``."""
    return client.create()


@pytest.fixture
def loaded(client, series):
    """The path of ``north``, with eight weeks of synthetic load and temperature up to now, and a weather forecast."""
    client.upload(series, town_csv())
    client.post(f"{series}/weather-forecasts", data=town_csv(NOW, "2025-03-15", ("temperature",))).ok()
    return series


@pytest.fixture
def trained(client, loaded):
    """The path of ``north``, loaded, with an active regression model."""
    client.train(loaded)
    return loaded


@pytest.fixture
def stationed(client):
    """The path of ``north``, as ``trained``, but with all its weather in the station ``albany``, in °F."""
    station = client.create_station(temperature_unit="F")
    client.upload(station, in_fahrenheit(town_csv(columns=("temperature",))))
    client.post(f"{station}/weather-forecasts", data=in_fahrenheit(town_csv(NOW, "2025-03-15", ("temperature",)))).ok()
    series = client.create(stations=["albany"])
    client.upload(series, town_csv(columns=("load",)))
    client.train(series)
    return series


@pytest.fixture
def receiver():
    """Of webhooks, on loopback."""
    with receiving() as receiver:
        yield receiver


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One real service, open and on the real clock, for all tests to share. Give your series a name of its own."""
    with serving(tmp_path_factory.mktemp("server")) as server:
        yield server
