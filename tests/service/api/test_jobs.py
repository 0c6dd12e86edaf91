import contextlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from service.operations.context import Context
from tests.service.helpers import NOW, Client, town_csv

pytestmark = pytest.mark.both_databases


def submit(client, series):
    return client.post(f"{series}/models", json={"method": "regression"})


def test_a_job_waits_for_a_worker_and_then_holds_its_result(client, clock, loaded):
    accepted = submit(client, loaded)
    job = accepted.ok(202)
    assert accepted.location == f"/v1/jobs/{job['id']}" and client.get(accepted.location).ok() == job
    assert (job["status"], job["progress"], job["result"], job["error"]) == ("queued", 0, None, None)
    assert (job["created_at"], job["started_at"], job["finished_at"]) == (NOW, None, None)
    assert client.pages(f"{loaded}/models", "models") == []

    clock.advance(minutes=1)
    client.run_jobs()
    job = client.get(accepted.location).ok()
    assert (job["status"], job["progress"], job["finished_at"]) == ("succeeded", 1, "2025-03-05T09:01:00-05:00")
    assert job["result"]["model_id"] == client.pages(f"{loaded}/models", "models")[0]["id"]
    client.delete(accepted.location).problem(409, "job_finished")


def test_a_cancelled_job_stores_nothing(client, loaded):
    job = submit(client, loaded).location
    assert client.delete(job).ok()["status"] == client.delete(job).ok()["status"] == "cancelled"
    client.run_jobs()
    assert client.get(job).ok()["status"] == "cancelled"
    assert client.pages(f"{loaded}/models", "models") == []


def test_a_job_whose_data_went_meanwhile_fails_and_says_why(client, loaded):
    job = submit(client, loaded).location
    client.delete(f"{loaded}/observations?start=2025-01-01&end=2025-03-01").ok()
    client.run_jobs()
    failed = client.get(job).ok()
    assert (failed["status"], failed["error"]["code"], failed["result"]) == ("failed", "not_enough_data", None)


def test_jobs_are_listed_newest_first_by_series_and_status(client, loaded):
    south = client.create("south")
    client.upload(south, town_csv())
    first, second, third = (submit(client, series).json["id"] for series in (loaded, south, loaded))
    client.delete(f"/v1/jobs/{first}")

    def listed(query):
        return [job["id"] for job in client.pages(f"/v1/jobs?limit=1&{query}", "jobs")]

    assert listed("") == [third, second, first]
    assert listed("series=north") == [third, first]
    assert listed("series=north&status=queued") == [third]
    client.get("/v1/jobs?series=west").problem(404, "series_not_found")
    client.get("/v1/jobs/%00").problem(404, "job_not_found")


def test_a_full_queue_answers_429_until_there_is_room(settings, clock, loaded):
    with contextlib.closing(Context(replace(settings, max_queued_jobs=2), clock)) as context:
        client = Client(context)
        with ThreadPoolExecutor(6) as pool:
            replies = list(pool.map(lambda _: submit(client.with_key(None), loaded), range(6)))
        replies.sort(key=lambda reply: reply.status_code)
        assert [reply.status_code for reply in replies] == [202, 202, 429, 429, 429, 429]
        replies[-1].problem(429, "queue_full")
        assert int(replies[-1].headers["Retry-After"]) > 0
        client.delete(replies[0].location).ok()
        submit(client, loaded).ok(202)
