import argparse
import re
import shlex
from pathlib import Path

from service.commands.network_file import read_network
from service.jobs.schedules import tick
from tests.service.helpers import NOW, town_csv

GUIDE = Path(__file__).parents[2] / "docs" / "integration.md"
FILES = {"@history.csv": town_csv(), "@weather.csv": town_csv(NOW, "2025-03-15", ("temperature",))}
LOADS = [line.split(",") for line in town_csv(columns=("load",)).splitlines()[1:]]
FILES |= {
    "@temperatures.csv": town_csv(columns=("temperature",)),
    "@feeder-history.csv": "timestamp,f001,f002\n" + "".join(f"{time},{load},{load}\n" for time, load in LOADS[:-24]),
    "@feeder-readings.csv": "timestamp,feeder,load\n"
    + "".join(f"{time},{name},{load}\n" for time, load in LOADS[-24:] for name in ("f001", "f002")),
}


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


def test_every_request_of_the_guide_succeeds(client, context, clock):
    sent = list(requests())
    assert len(sent) == GUIDE.read_text().count("curl ")
    for method, path, body in sent:
        if path == "/v1/observations":
            feeders = re.findall(r"```csv\n(.*?)```", GUIDE.read_text(), re.DOTALL)[0]
            client.post("/v1/series", json=read_network(feeders.encode(), {"timezone": "America/New_York"})).ok()
        if path == "/v1/schedules":
            clock.advance(-1)
        tick(context)
        reply = client.open(path, method=method, data=body)
        assert reply.status_code in (200, 201, 202), (path, reply.text)
        clock.set(NOW)
        assert reply.headers.get("Clearload-Missing-Count", "0") == "0"
        if path == "/v1/models":
            assert not reply.json["errors"]
            client.run_jobs()
        elif reply.status_code == 202:
            client.finish(reply)
        elif reply.is_json:
            assert not reply.json.get("fallback") and not reply.json.get("errors"), path
