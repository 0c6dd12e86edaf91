import argparse
import re
import shlex
from pathlib import Path

from tests.service.helpers import NOW, town_csv

GUIDE = Path(__file__).parents[2] / "docs" / "integration.md"
FILES = {"@history.csv": town_csv(), "@weather.csv": town_csv(NOW, "2025-03-15", ("temperature",))}


def requests():
    curl = argparse.ArgumentParser(exit_on_error=False)
    curl.add_argument("url")
    for option in ("-X", "--json", "--data-binary"):
        curl.add_argument(option)
    shell = "".join(re.findall(r"```sh\n(.*?)```", GUIDE.read_text(), re.DOTALL))
    for command in re.split(r"^curl ", shell, flags=re.MULTILINE)[1:]:
        given = curl.parse_args(shlex.split(command))
        body = given.json or FILES.get(given.data_binary)
        yield given.X or ("POST" if body else "GET"), given.url.removeprefix("$URL"), body


def test_every_request_of_the_guide_succeeds(client):
    sent = list(requests())
    assert len(sent) == GUIDE.read_text().count("curl ")
    for method, path, body in sent:
        reply = client.open(path, method=method, data=body)
        assert reply.status_code in (200, 201, 202), (path, reply.text)
        if reply.status_code == 202:
            client.finish(reply)
        elif reply.is_json:
            assert not reply.json.get("fallback") and not reply.json.get("errors"), path
