"""Two replicas and two workers on PostgreSQL, and what can befall them."""

import contextlib
import signal
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from service.jobs.sweep import MAX_ATTEMPTS
from tests.service.helpers import town_csv
from tests.service.live import serving, wait_for
from tests.service.processes.rig import Workers, job_now, model_ids, new_series, observations, train
from tests.service.scraping import total

KEY = "the-key-of-both-replicas"


@pytest.fixture(scope="module")
def site(postgres, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    shared = {"CLEARLOAD_DATABASE_URL": postgres.new_database(), "CLEARLOAD_ARTIFACTS_URL": str(folder / "share")}
    with contextlib.ExitStack() as stack:
        workers = stack.enter_context(Workers(folder, **shared))
        workers.top_up(2)
        replicas = [serving(folder / name, "--job-workers=0", CLEARLOAD_ADMIN_KEY=KEY, **shared) for name in "ab"]
        yield SimpleNamespace(
            replicas=list(map(stack.enter_context, replicas)), workers=workers, share=folder / "share"
        )


@pytest.fixture
def workers(site):
    site.workers.top_up(2)
    yield site.workers
    site.workers.let_go()


@pytest.fixture
def replica(site):
    return site.replicas[0]


@pytest.fixture
def held(replica, workers):
    """A series, and its training, which waits half done."""
    series = new_series(replica)
    workers.hold()
    job = train(replica, series)
    wait_for(lambda: job_now(replica, job)["progress"])
    return series, job


def test_an_upload_or_activation_on_one_replica_shows_on_the_other_at_once(site, workers):
    one, other = site.replicas
    series = new_series(one)

    def seen():
        return other.ok("GET", f"{series}/forecasts/next-hour?as_of=latest")

    old, new = [one.finish(train(one, series))["model_id"] for _ in range(2)]
    assert seen()["model"]["id"] == new
    one.ok("POST", f"/v1/models/{old}/activate")
    assert seen()["model"]["id"] == old
    one.ok("POST", f"{series}/observations", town_csv("2025-03-05", "2025-03-06"))
    assert seen()["as_of"] == "2025-03-06T00:00:00-05:00"


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_concurrent_uploads_to_one_series_all_count(request, database):
    replicas = [request.getfixturevalue("server")] if database == "sqlite" else request.getfixturevalue("site").replicas
    series = new_series(replicas[0], loaded=False)
    header, *rows = town_csv().splitlines()
    # Interleaved, so that every upload rewrites the same blocks.
    parts = ["\n".join([header, *rows[part::12]]) for part in range(12)] * 2

    def upload(number):
        path = f"{series}/observations?interval_minutes=60"
        return replicas[number % len(replicas)].ok("POST", path, parts[number])["inserted"]

    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(upload, range(len(parts)))) == len(rows)
    assert [row["load"] for row in observations(replicas[0], series)] == [float(row.split(",")[1]) for row in rows]


def test_a_series_deleted_while_it_trains_leaves_no_model_even_to_its_namesake(site, replica, workers, held):
    series, job = held
    files = set(site.share.rglob("*.joblib"))
    replica.ok("DELETE", series)
    replica.ok("PUT", series, {"timezone": "UTC"})
    workers.let_go()
    wait_for(lambda: workers.has_dropped(job))
    assert (job_now(replica, job)["status"], job_now(replica, job)["error"]["code"]) == ("cancelled", "series_deleted")
    assert model_ids(replica, series) == [] and set(site.share.rglob("*.joblib")) == files


def test_a_database_that_crashes_gives_503_and_then_all_goes_on(site, postgres, workers, held):
    (one, other), (series, job) = site.replicas, held
    before = observations(one, series)
    postgres.stop("immediate")
    try:
        workers.let_go()
        for method, path, body in (("GET", "/readyz", None), ("POST", f"{series}/observations", town_csv())):
            status, problem = one.call(method, path, body)
            assert (status, problem["code"]) == (503, "storage_unavailable")
        one.ok("GET", "/healthz")
        metrics = one.ok("GET", "/metrics")
        assert (
            "clearload_database_up 0" in metrics and total(metrics, "clearload_http_requests_total", status="503") == 2
        )
    finally:
        postgres.start()
    # This replica's connections are all from before the crash.
    assert observations(other, series) == before
    assert [other.finish(job)["model_id"]] == model_ids(one, series)
    assert other.finish(train(other, series)) and len(workers.alive()) == 2


def test_a_worker_that_wakes_after_another_took_over_adds_no_second_model(replica, workers, held):
    series, job = held
    frozen = workers.holder(job)
    frozen.send_signal(signal.SIGSTOP)
    workers.let_go()
    try:
        model_id = replica.finish(job)["model_id"]
    finally:
        frozen.send_signal(signal.SIGCONT)
    wait_for(lambda: workers.has_dropped(job))
    assert model_ids(replica, series) == [model_id]


@pytest.mark.parametrize(("number", "status"), [(signal.SIGTERM, 0), (signal.SIGKILL, -signal.SIGKILL)])
def test_another_worker_takes_over_from_one_that_is_stopped_or_killed(replica, workers, held, number, status):
    series, job = held
    first = workers.holder(job)
    first.send_signal(number)
    assert first.wait(60) == status
    workers.let_go()
    assert [replica.finish(job)["model_id"]] == model_ids(replica, series)


def test_a_job_that_keeps_killing_its_worker_fails(replica, workers, held):
    series, job = held
    for _ in range(MAX_ATTEMPTS):
        victim = workers.holder(job)
        victim.kill()
        victim.wait()
        workers.top_up(1)
    wait_for(lambda: job_now(replica, job)["finished_at"])
    assert (job_now(replica, job)["error"]["code"], model_ids(replica, series)) == ("worker_lost", [])
