"""What a release stored is still served, from its data folder and from its backup."""

import dataclasses
import os
import tarfile

import pytest
from click.testing import CliRunner

from service.cli import main
from tests.service.cycle import replica, values
from tests.service.helpers import FakeClock, town_csv
from tests.service.released.installation import BACKUP, DATA, NOW, recorded, reply_to

NORTH = "/v1/series/north"
RECORDED = recorded()
PROSE = ("detail",)
"""Fields for a person to read, which a later release may word anew."""


def clearload(settings, *arguments):
    environment = {name: None for name in os.environ if name.startswith("CLEARLOAD_")} | settings.environment()
    result = CliRunner().invoke(main, arguments, env=environment, catch_exceptions=False)
    assert result.exit_code == 0, result.output


@pytest.fixture(params=["data folder", "backup into sqlite", "backup into postgresql"])
def upgraded(request, settings, tmp_path):
    """A client with the admin key."""
    url = request.getfixturevalue("postgres").new_database() if request.param.endswith("postgresql") else None
    settings = dataclasses.replace(settings, data_dir=tmp_path / "released" / "data", database_url=url)
    if request.param == "data folder":
        with tarfile.open(DATA) as archive:
            for member in filter(tarfile.TarInfo.isfile, archive):
                path = settings.data_dir.parent / member.name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(archive.extractfile(member).read())
        # It migrates the database, as serve does when it starts.
        clearload(settings, "keys", "list")
    else:
        clearload(settings, "restore", str(BACKUP))
    with replica(settings, FakeClock(NOW)) as client:
        yield client.with_key(RECORDED["keys"]["admin"])


def differences(found, expected, place, tolerance):
    """Where ``found`` lacks or changes something in ``expected``. It may have more fields."""
    if isinstance(expected, dict) and isinstance(found, dict):
        for key, value in expected.items():
            if key not in found:
                yield f"{place}.{key} is missing"
            elif key not in PROSE:
                yield from differences(found[key], value, f"{place}.{key}", tolerance)
    elif isinstance(expected, list) and isinstance(found, list) and len(found) == len(expected):
        for index, pair in enumerate(zip(found, expected, strict=True)):
            yield from differences(*pair, f"{place}[{index}]", tolerance)
    elif found != (pytest.approx(expected, **tolerance) if tolerance and isinstance(expected, float) else expected):
        yield f"{place} is {found!r:.200}, not {expected!r:.200}"


def corrected(reply):
    """The release gave the top and the sum of the curve, and could put the peak outside its most likely hour."""
    if not isinstance(reply, dict) or reply.get("product") not in ("peak", "energy") or "points" not in reply:
        return reply
    point = dict(reply["points"][0])
    if "peak_time" in point:
        point["peak_time"] = max(point["peak_hours"], key=lambda hour: hour["probability"])["start"]
    if reply["model"]["method"] in ("auto", "regression"):
        totals = {"value", "model_value", "average_load"} & set(point)
        point |= {name: pytest.approx(point[name], rel=0.015) for name in totals}
    return {**reply, "points": [point]}


def changed_replies(client, kind, **tolerance):
    replies = [(path, corrected(reply) if kind == "computed" else reply) for path, reply in RECORDED[kind].items()]
    return [line for path, reply in replies for line in differences(reply_to(client, path), reply, path, tolerance)]


def test_all_that_was_stored_reads_the_same(upgraded):
    assert changed_replies(upgraded, "stored") == []


def test_the_stored_models_give_the_same_forecasts(upgraded):
    assert changed_replies(upgraded, "computed", rel=2e-4, abs=2e-3) == []


def test_keys_keep_their_rights(upgraded):
    reader = upgraded.with_key(RECORDED["keys"]["south-reader"])
    assert reader.get("/v1/series/south").ok()["id"] == "south"
    reader.get(NORTH).problem(403, "series_not_allowed")
    reader.post("/v1/series/south/models", json={}).problem(403, "role_too_low")
    for key in (RECORDED["keys"]["revoked"], None):
        upgraded.with_key(key).get(NORTH).problem(401, "unauthenticated")


@pytest.mark.parametrize("upgraded", ["data folder"], indirect=True)
def test_a_job_left_in_the_queue_is_run(upgraded):
    (waiting,) = [job for job in upgraded.pages("/v1/jobs", "jobs") if job["status"] == "queued"]
    upgraded.run_jobs()
    assert upgraded.get(f"/v1/jobs/{waiting['id']}").ok()["status"] == "succeeded"


def test_work_goes_on(upgraded):
    assert upgraded.get(f"{upgraded.create('new')}/observations").ok()["observations"] == []
    assert upgraded.upload(NORTH, town_csv("2025-03-04", "2025-03-05"))["unchanged"] == 24

    before = upgraded.forecast(NORTH)
    model_id = upgraded.train(NORTH)
    assert upgraded.post(f"{NORTH}/issued-forecasts", json={"product": "next-day"}).ok()["model"]["id"] == model_id
    assert upgraded.delete(f"/v1/models/{model_id}").status_code == 204
    assert values(upgraded.forecast(NORTH)) == values(before)


def test_a_reply_may_gain_fields_but_not_lose_or_change_them():
    expected = {"points": [{"value": 1.0}], "unit": "MW"}
    assert not list(differences({"points": [{"value": 1.0, "new": 2}], "unit": "MW"}, expected, "reply", {}))
    assert list(differences({"points": [{"value": 1.5}]}, expected, "reply", {})) == [
        "reply.points[0].value is 1.5, not 1.0",
        "reply.unit is missing",
    ]
