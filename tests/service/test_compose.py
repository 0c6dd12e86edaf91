"""What can be known of compose.yaml with no container engine."""

import re

import yaml

from service.cli import main
from service.settings import Settings
from tests.service.live import ROOT

TEXT = (ROOT / "compose.yaml").read_text()
SECRET = "0123456789abcdef" * 4
SERVICES = yaml.safe_load(re.sub(r"\$\{\w+:\?[^}]*\}", SECRET, TEXT))["services"]


def test_every_secret_must_be_given():
    assert "${" not in str(SERVICES)
    assert SERVICES["database"]["environment"]["POSTGRES_PASSWORD"] == SECRET
    assert Settings.from_environment(SERVICES["api"]["environment"]).secrets == (SECRET, SECRET)


def test_the_api_and_the_workers_take_their_commands_and_share_their_storage():
    shared = set()
    for service in (SERVICES["api"], SERVICES["worker"]):
        command, *arguments = service["command"]
        main.commands[command].make_context(command, arguments)
        settings = Settings.from_environment(service["environment"])
        shared.add((settings.database.host, settings.artifacts, *service["volumes"]))
    assert shared == {("database", "/data", "artifacts:/data")}
