import contextlib
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from service.operations.context import Context
from service.settings import Settings
from tests.machine import missing
from tests.service.console.browsing import Window, find_chromium
from tests.service.helpers import NOW, Client, FakeClock, town_csv


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        if (program := find_chromium(playwright)) is None:
            missing("Chromium (apt-get install chromium)")
        expect.set_options(timeout=60_000)
        with contextlib.closing(playwright.chromium.launch(executable_path=program)) as launched:
            yield launched


@pytest.fixture
def window(browser):
    """A browser far from every series' zone. The test fails on any error in its log or any outside request."""
    with contextlib.closing(browser.new_context(timezone_id="Asia/Kathmandu", locale="en-GB")) as context:
        context.set_default_timeout(60_000)
        opened = Window(context)
        yield opened
    assert opened.faults == []


@pytest.fixture(scope="session")
def explained_folder(tmp_path_factory, migrated_folder):
    folder = shutil.copytree(migrated_folder, tmp_path_factory.mktemp("console") / "data")
    with contextlib.closing(Context(Settings(folder), FakeClock())) as context:
        client = Client(context)
        series = client.create()
        client.upload(series, town_csv("2024-10-14"))
        client.post(f"{series}/weather-forecasts", data=town_csv(NOW, "2025-03-15", ("temperature",))).ok()
        client.train(series)
        client.train(series, "tree", activate="never")
        client.train(series, "gmdh", activate="never", start="2025-01-20")
        client.finish(client.post(f"{series}/backtests", json={"methods": ["regression"], "start": "2025-03-01"}))
        client.post(f"{series}/issued-forecasts", json={"as_of": "2025-03-03T09:00"}).ok()
    return folder


@pytest.fixture
def explained(explained_folder, tmp_path, clock):
    """A client of a service whose ``north`` has three models, a backtest, and a forecast issued for yesterday."""
    settings = Settings(shutil.copytree(explained_folder, tmp_path / "explained"))
    with contextlib.closing(Context(settings, clock)) as context:
        yield Client(context)
