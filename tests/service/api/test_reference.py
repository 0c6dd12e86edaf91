import re

import pytest
import yaml

from service.app import openapi_yaml
from tests.service.live import ROOT
from tests.service.routes import routes


@pytest.fixture(scope="module")
def operations():
    paths = yaml.safe_load(openapi_yaml())["paths"]
    return {
        (method.upper(), path): operation
        for path, methods in paths.items()
        for method, operation in methods.items()
        if method != "parameters"
    }


def test_every_route_is_documented_with_its_role(client, operations):
    for route in routes(client.application, "/v1/"):
        operation = operations[route.method, re.sub(r"<[^>]*?(\w+)>", r"{\1}", route.rule)]
        assert operation["summary"] and operation["security"] and "401" in operation["responses"], route
    assert operations["GET", "/v1/audit"]["security"] == [{"key": ["admin"]}]
    assert operations["GET", "/healthz"]["security"] == []
    assert len({operation["operationId"] for operation in operations.values()}) == len(operations)


def test_the_manual_names_every_route(operations):
    manual = (ROOT / "docs/api.md").read_text()
    for _, path in operations:
        short = re.sub(r"\{\w+_id\}", "{id}", path).replace("/v1/series/{id}/", "…/")
        assert f"{short}`" in manual


def test_the_reference_page_needs_nothing_from_another_host(client):
    page = client.get("/docs").text
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert any(asset.endswith(".js") for asset in assets) and '"validatorUrl": null' in page
    for asset in assets:
        with client.get(asset) as reply:
            assert asset.startswith("/docs/") and reply.status_code == 200
