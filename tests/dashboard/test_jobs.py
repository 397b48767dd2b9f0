"""The dashboard's queue of jobs."""

import threading
import time

from dashboard.hosting import jobs
from gvrp_core import InputError


def finished(job):
    while not job.done:
        time.sleep(0.01)
    return job


def test_jobs_wait_their_turn_and_an_abandoned_one_ends(monkeypatch):
    monkeypatch.setattr(jobs, "AT_ONCE", 1)
    monkeypatch.setattr(jobs, "ABANDONED_AFTER_SECONDS", 0)
    closed = threading.Event()

    def endless(progress):
        while not progress.cancelled:
            progress.report(0, "Working")

    def refuse(progress):
        raise InputError("No depot")

    first = jobs.Job(endless, lambda: not closed.is_set())
    second, third = jobs.Job(lambda progress: first.progress.cancelled, lambda: True), jobs.Job(refuse, lambda: True)
    assert third.message == "Waiting for a turn: 2 ahead"
    closed.set()
    assert (finished(second).answer, finished(third).error) == (True, "No depot")
