from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from dashboard.jobs import Jobs


@pytest.fixture
def jobs():
    return Jobs()


@pytest.fixture
def slow(jobs):
    """A job in tab "a" that is half done, and runs until it is stopped."""
    started = Event()

    def work(job):
        job.report(0.5)
        started.set()
        return "cut short" if job.stop.wait(30) else "finished"

    with ThreadPoolExecutor() as pool:
        answer = pool.submit(jobs.run, "a", "plan", "slow", work)
        started.wait()
        yield answer
        jobs.stop("a")


def test_finished_work_is_shared(jobs):
    assert (
        jobs.run("a", "plan", "key", lambda _: 1) == jobs.run("b", "plan", "key", lambda _: 2) == 1
    )


def test_a_newer_job_stops_the_older(jobs, slow):
    assert jobs.run("a", "plan", "quick", lambda _: "new") == "new"
    assert slow.result() == "cut short"


def test_other_lanes_and_tabs_leave_a_job_alone(jobs, slow):
    jobs.run("a", "view", "x", lambda _: 1)
    jobs.run("b", "plan", "y", lambda _: 1)
    jobs.stop("b")
    assert not slow.done()
    assert (jobs.progress("a"), jobs.progress("b")) == ((0.5, ""), (0, ""))


def test_stopped_work_stays_with_its_tab_until_it_asks_again(jobs, slow):
    jobs.stop("a")
    slow.result()
    assert jobs.recall("a", "view", "slow", lambda _: "again") == "cut short"
    assert jobs.run("b", "plan", "slow", lambda _: "whole") == "whole"
    assert jobs.run("a", "plan", "slow", lambda _: "again") == "whole"


def test_a_failure_is_raised_and_not_remembered(jobs):
    with pytest.raises(ZeroDivisionError):
        jobs.run("a", "plan", "key", lambda _: 1 / 0)
    assert jobs.run("a", "plan", "key", lambda _: 1) == 1


def test_a_request_that_was_overtaken_does_not_stop_the_newer_one(jobs):
    older, newer = jobs.for_request(), jobs.for_request()

    def meanwhile(job):
        is_older_stopped = older.run("tab", "plan", "old", lambda own: own.stop.is_set())
        return is_older_stopped, job.stop.is_set()

    assert newer.run("tab", "plan", "new", meanwhile) == (True, False)
    assert older.run("tab", "plan", "old", lambda own: own.stop.is_set()) is False
