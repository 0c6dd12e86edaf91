import re
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import packages_distributions

import grimp
import pytest
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder

from tests.service.helpers import SETTINGS
from tests.service.live import ROOT, serving

PACKAGES = ("forecasting", "service")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def name_of(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A wheel, unpacked as pip would."""
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def test_the_wheel_holds_every_file_of_both_packages(installed):
    def files(root):
        found = (path for package in PACKAGES for path in (root / package).rglob("*"))
        return {path.relative_to(root) for path in found if path.is_file() and "__pycache__" not in path.parts}

    assert files(installed) == files(ROOT)


def test_the_source_archive_holds_no_data():
    included = [file.relative_path for file in SdistBuilder(str(ROOT)).recurse_included_files()]
    assert "service/app.py" in included
    assert [path for path in included if path.startswith(("artifacts/", ".venv/"))] == ["artifacts/README.md"]


def test_the_wheel_serves_from_outside_the_checkout(installed, tmp_path):
    where = [sys.executable, "-c", "import service; print(service.__file__)"]
    assert subprocess.check_output(where, cwd=installed, text=True).startswith(str(installed))
    with serving(tmp_path / "data", cwd=installed) as server:
        server.ok("PUT", "/v1/series/north", SETTINGS)
        assert "swagger" in server.ok("GET", "/docs")
        assets = re.findall(r'(?:src|href)="(/[^"]+\.(?:js|css)[^"]*)"', server.ok("GET", "/console/"))
        assert assets and all(server.ok("GET", asset) for asset in assets)


def test_every_package_that_is_imported_is_declared():
    graph = grimp.build_graph(*PACKAGES, include_external_packages=True, cache_dir=None)
    imported = {module.partition(".")[0] for module in graph.modules} - {*PACKAGES, *sys.stdlib_module_names}
    declared = set(map(name_of, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["s3"]))
    providers = packages_distributions()
    assert {module for module in imported if not declared & set(map(name_of, providers[module]))} == set()


def test_constraints_pin_every_dependency_by_name_and_version_alone():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in lines)
    wanted = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["s3"] + PROJECT["optional-dependencies"]["dev"]
    assert set(map(name_of, wanted)) - set(map(name_of, lines)) == {"clearload"}
