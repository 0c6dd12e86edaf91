"""The life of a job, on a clock that the test moves. The tests of processes repeat the faults with real kills."""

import contextlib
import errno
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from forecasting.errors import NotEnoughData
from service.jobs import runner, schedules, worker
from service.jobs.kinds import KINDS
from service.jobs.lease import lease_end
from service.jobs.sweep import MAX_ATTEMPTS, sweep
from service.operations import jobs as operations
from service.storage import jobs
from service.storage.series import series as stored
from tests.service.live import wait_for

pytestmark = pytest.mark.both_databases


class Bench:
    """Submits jobs of a kind whose work is whatever the test sets."""

    def __init__(self, context):
        self.context, self.stop = context, threading.Event()
        self.work = self.on_commit = lambda *_: None
        self.commits = []

    def kind(self, _context, job, progress):
        self.work(job, progress)

        def commit(_connection, _series):
            self.on_commit()
            self.commits.append(job.id)
            return {"attempt": job.attempts}

        return commit

    def submit(self):
        with self.context.database.read() as connection:
            series = stored.get(connection, "north")
        return operations.submit(self.context, series, "test", {}).job.id

    def run_next(self):
        return runner.run_next(self.context, self.stop)

    def claim_and_die(self):
        job_id = self.context.queue.take()
        with self.context.database.write() as connection:
            return jobs.claim(connection, job_id, self.context.now(), lease_end(self.context))

    def job(self, job_id):
        return operations.get(self.context, job_id).job


@pytest.fixture
def bench(context, series, monkeypatch):
    bench = Bench(context)
    monkeypatch.setitem(KINDS, "test", bench.kind)
    monkeypatch.setattr(runner, "_RETRY_SECONDS", 0.01)
    return bench


def until_interrupted(progress):
    wait_for(lambda: progress(0.5))


def test_progress_shows_while_a_job_runs_and_reaches_one_only_on_success(bench):
    def work(job, progress):
        progress(1.0)
        progress(0.2)
        wait_for(lambda: bench.job(job.id).progress == 0.99)

    bench.work, job_id = work, bench.submit()
    bench.run_next()
    job = bench.job(job_id)
    assert (job.status, job.progress, job.result, job.lease) == ("succeeded", 1, {"attempt": 1}, None)


def test_each_job_runs_once_however_many_workers_hear_of_it_however_often(bench, context):
    job_ids = [bench.submit() for _ in range(8)]
    for job_id in job_ids * 2:
        context.queue.put(job_id)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: bench.run_next(), range(24)))
    assert sorted(bench.commits) == sorted(job_ids)


@pytest.mark.parametrize(
    ("error", "code"), [(NotEnoughData("Upload more."), "not_enough_data"), (KeyError("private"), "internal_error")]
)
def test_an_error_fails_the_job_and_not_the_worker(bench, error, code):
    def work(*_):
        raise error

    bench.work, job_id = work, bench.submit()
    assert bench.run_next()
    job = bench.job(job_id)
    assert (job.status, job.error["code"]) == ("failed", code)
    assert "private" not in job.error["detail"]


def test_a_cancelled_job_stops_at_its_next_report(bench, context):
    bench.work = lambda job, progress: (operations.cancel(context, job.id), until_interrupted(progress))
    job_id = bench.submit()
    bench.run_next()
    assert (bench.job(job_id).status, bench.commits) == ("cancelled", [])


def test_a_worker_that_is_told_to_stop_hands_its_job_back_first_in_line(bench, context):
    bench.work = lambda _, progress: (bench.stop.set(), until_interrupted(progress))
    job_id, _ = bench.submit(), bench.submit()
    bench.run_next()
    job = bench.job(job_id)
    assert (job.status, job.attempts, job.progress, context.queue.take()) == ("queued", 0, 0, job_id)


def test_a_job_whose_worker_died_goes_first_once_its_lease_has_run_out(bench, context, clock):
    job_id, _ = bench.submit(), bench.submit()
    bench.claim_and_die()
    clock.advance(context.settings.lease_seconds)
    sweep(context)
    assert bench.job(job_id).status == "running"
    clock.advance(1)
    sweep(context)
    bench.run_next()
    assert bench.job(job_id).result == {"attempt": 2}


def test_a_worker_that_was_given_up_for_dead_cannot_commit(bench, context):
    def work(job, _):
        if job.attempts == 1:
            with context.database.write() as connection:
                jobs.recover_expired(connection, lease_end(context) + 1, MAX_ATTEMPTS, None)
            context.queue.put(job.id)
            bench.run_next()

    bench.work, job_id = work, bench.submit()
    bench.run_next()
    assert (bench.job(job_id).result, bench.commits) == ({"attempt": 2}, [job_id])


def test_a_job_that_keeps_killing_its_worker_fails(bench, context, clock):
    job_id = bench.submit()
    for _ in range(MAX_ATTEMPTS):
        assert bench.claim_and_die()
        clock.advance(minutes=1)
        sweep(context)
    assert (bench.job(job_id).error["code"], context.queue.size()) == ("worker_lost", 0)


def test_a_job_whose_message_was_lost_is_offered_again(bench, context, clock):
    job_id = bench.submit()
    context.queue.take()
    clock.advance(2)
    sweep(context)
    bench.run_next()
    assert bench.commits == [job_id]


def test_a_short_outage_wastes_no_work_and_a_long_one_fails_the_job(bench, context):
    worked, full = [], [True, True]

    def store():
        if full and full.pop():
            raise OSError(errno.ENOSPC, "No space left on device")

    bench.work, bench.on_commit, job_id = lambda job, _: worked.append(job.id), store, bench.submit()
    bench.run_next()
    assert worked == bench.commits == [job_id]

    context.settings, full[:], job_id = replace(context.settings, lease_seconds=0), [True] * 100, bench.submit()
    bench.run_next()
    assert bench.job(job_id).error["code"] == "storage_full"


def test_schedules_fire_during_a_long_job_and_after_a_tick_that_failed(bench, context, monkeypatch):
    ticks = []

    def tick(_):
        ticks.append(None)
        raise RuntimeError

    def work(*_):
        seen = len(ticks)
        wait_for(lambda: len(ticks) > seen + 1)

    monkeypatch.setattr(schedules, "tick", tick)
    monkeypatch.setattr(worker, "_RETRY_SECONDS", 0.01)
    bench.work, job_id = work, bench.submit()
    with ThreadPoolExecutor(1) as pool, contextlib.ExitStack() as cleanup:
        cleanup.callback(bench.stop.set)
        pool.submit(worker.work, context, bench.stop)
        wait_for(lambda: bench.job(job_id).status == "succeeded")
