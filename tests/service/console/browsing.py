"""A watched browser."""

import re
import shutil
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect


def find_chromium(playwright):
    candidates = [
        *map(shutil.which, ("chromium", "chromium-browser", "google-chrome")),
        playwright.chromium.executable_path,
    ]
    return next((path for path in candidates if path and Path(path).exists()), None)


class Window:
    def __init__(self, context):
        self.faults = []
        self.origin = None
        self.page = context.new_page()
        self.page.on("console", lambda line: line.type in ("error", "warning") and self.faults.append(line.text))
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("dialog", lambda dialog: dialog.accept())
        context.route(lambda address: urlsplit(address).netloc != self.origin, self._refuse)

    def open(self, server, path="/console/"):
        self.origin = urlsplit(server.url).netloc
        self.page.goto(server.url + path)
        return self.page

    def follow(self, name):
        with self.page.expect_navigation():
            self.page.get_by_role("link", name=name, exact=True).click()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def drawn(self):
        """The values of each line that Plotly holds, once the chart of load is there."""
        expect(self.page.locator("#load-chart .scatterlayer .trace").first).to_be_attached()
        traces = self.page.locator("#load-chart .canvas").evaluate("plot => plot.data.map(each => [each.name, each.y])")
        return {name: [value for value in values if value is not None] for name, values in traces}

    def excuse(self, text):
        """For the line that a browser logs when a test brings about a refusal on purpose."""
        self.faults.remove(next(fault for fault in self.faults if text in fault))

    def _refuse(self, route):
        self.faults.append(f"A request left the service: {route.request.url}")
        route.abort()


def number(text):
    """The first one in a text."""
    return float(re.search(r"−?\d[\d,]*(\.\d+)?", text)[0].replace(",", "").replace("−", "-"))
