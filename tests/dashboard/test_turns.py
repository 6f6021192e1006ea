"""How jobs share the cores. Each waits on events, so no test depends on the machine's speed."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from threading import Event
from time import monotonic, sleep

import pytest

from dashboard.components import response
from dashboard.jobs import FirstAnswer, Jobs, Refinement, turns
from dashboard.jobs.workers import Worker, WorkerLostError
from dashboard.state import PageState
from solvers.files import load_case
from solvers.milp import Budget
from solvers.railway import InputError, Scenario
from solvers.response import respond


def until(condition):
    deadline = monotonic() + 30
    while not condition():
        assert monotonic() < deadline
        sleep(0.005)


class Task:
    """A job that looks up as a solver does, until it is finished or stopped."""

    def __init__(self, room, tab, kind, key=None):
        self.finish, self.steps, self.stop, self.budget = Event(), 0, None, None
        self.result = room.pool.submit(room.jobs.run, tab, "plan", key or tab, self._work, kind)
        room.tasks.append(self)
        until(lambda: room.jobs._jobs_of(tab))

    def _work(self, job):
        self.stop, self.budget = job.stop, Budget(600, job.stop)
        while not (self.budget.is_spent or self.finish.wait(0.005)):
            self.steps += 1
        return self

    def runs(self):
        steps = self.steps
        until(lambda: self.steps > steps + 2)
        return True


class Room:
    def __init__(self, pool):
        self.jobs, self.pool, self.tasks = Jobs(workers=0), pool, []
        self.start = partial(Task, self)


@pytest.fixture
def room(monkeypatch):
    monkeypatch.setattr(turns, "_SLICE_S", 0.01)
    monkeypatch.setattr(turns, "_AWAY_S", (600, 600))
    monkeypatch.setattr(turns, "_PRECEDENCE_S", 600)
    with ThreadPoolExecutor(8) as pool:
        yield (room := Room(pool))
        for task in room.tasks:
            task.finish.set()


def test_refinements_run_one_at_a_time_in_order_and_short_ones_sooner(room):
    first = room.start("a", Refinement(150))
    assert first.runs()
    second, short = room.start("b", Refinement(150)), room.start("c", Refinement(3))
    until(lambda: first.stop.is_paused)
    until(lambda: room.jobs.progress("b") == (0, "Waiting to search: number 3 in line"))
    assert short.runs()
    short.finish.set()
    assert (first.runs(), second.steps) == (True, 0)
    first.finish.set()
    assert second.runs()


def test_a_refinement_pauses_for_a_first_answer_and_loses_no_time(room, monkeypatch):
    monkeypatch.setattr(turns, "_LONGEST_PAUSE_S", 600)
    long = room.start("a", Refinement(15))
    assert long.runs()
    quick = room.start("b", FirstAnswer())
    until(lambda: long.stop.is_paused)
    steps, left_s = long.steps, long.budget.seconds_left
    sleep(0.3)
    assert (quick.runs(), long.steps) == (True, steps)
    quick.finish.set()
    assert long.runs()
    assert left_s - long.budget.seconds_left < 0.2


def test_endless_first_answers_do_not_halt_a_refinement(room, monkeypatch):
    monkeypatch.setattr(turns, "_LONGEST_PAUSE_S", 0.05)
    assert room.start("b", FirstAnswer()).runs()
    assert room.start("a", Refinement(15)).runs()


def test_long_views_take_turns_ahead_of_refinements(room, monkeypatch):
    monkeypatch.setattr(turns, "_QUICK_S", 0)
    long = room.start("a", Refinement(3))
    assert long.runs()
    views = room.start("b", None), room.start("c", None)
    until(lambda: long.stop.is_paused and any(v.stop and v.stop.is_paused for v in views))
    assert all(view.runs() for view in views * 2)


def test_a_job_that_never_looks_up_does_not_hold_up_the_line(room, monkeypatch):
    monkeypatch.setattr(turns, "_AWAY_S", (0.05, 600))
    began = Event()

    def deaf(job):
        began.set()
        job.stop.wait()

    room.pool.submit(room.jobs.run, "a", "plan", "deaf", deaf, Refinement(1))
    began.wait()
    try:
        assert room.start("b", Refinement(15)).runs()
    finally:
        room.jobs.stop("a")


def test_the_same_search_is_shared_and_taken_over_when_its_owner_stops(room):
    owner = room.start("a", Refinement(15), "same")
    assert owner.runs()
    others = [room.start(tab, Refinement(15), "same") for tab in "bc"]
    room.jobs.stop("a")
    until(lambda: any(other.steps for other in others))
    heir, follower = sorted(others, key=lambda other: -other.steps)
    heir.finish.set()
    assert [task.result.result() for task in (owner, heir, follower)] == [owner, heir, heir]


def test_stop_in_the_line_keeps_the_plan_on_screen(room, monkeypatch):
    case = load_case("commuter-line")
    page, first = PageState("b", case, Scenario(), room.jobs), respond(case, time_limit_s=0)
    plans = iter([first])
    monkeypatch.setattr(response, "respond", lambda *_, **__: next(plans))
    monkeypatch.setattr(response, "_is_finished", lambda *_: False)
    response.search(page).refined()
    assert room.start("a", Refinement(0)).runs()
    waiting = room.pool.submit(response.search(replace(page, effort=1)).refined)
    until(lambda: room.jobs.progress("b")[1])
    room.jobs.stop("b")
    assert (waiting.result().best, waiting.result().ending) == (first, "stopped")


def test_a_tab_keeps_its_answer_however_much_others_solve():
    (jobs := Jobs()).keep("a", "plan", 1)
    for key in range(500):
        jobs.run("b", "plan", key, lambda _: 0)
    assert jobs.known("a", "plan") == 1


def test_only_a_search_that_competes_gets_a_worker(room):
    room.jobs = Jobs(workers=1)

    def has_worker(key):
        kind = Refinement(3, is_portable=True)
        return room.jobs.run("a", "plan", key, lambda job: bool(job.stop.worker), kind)

    assert not has_worker("alone")
    assert room.start("b", Refinement(15)).runs()
    assert has_worker("in company")
    assert has_worker("once more")


def test_a_worker_plans_stops_refuses_and_can_die():
    case, worker, stopped = load_case("commuter-line"), Worker(), Event()
    quick = partial(respond, time_limit_s=0)
    try:
        found, used_s = worker.call(quick, case, Event())
        assert (found.plan.assignments, used_s > 0) == (quick(case).plan.assignments, True)
        stopped.set()
        assert worker.call(partial(respond, time_limit_s=3600), case, stopped)[0].plan.seconds < 5
        unfit = Scenario(closures=[{"segment": "nowhere", "until": 600}])
        with pytest.raises(InputError, match="nowhere"):
            worker.call(partial(quick, scenario=unfit), case, stopped)
        with pytest.raises(RuntimeError, match="Traceback"):
            worker.call(partial(quick, scenario="no scenario"), case, stopped)
        worker._process.kill()
        with pytest.raises(WorkerLostError):
            worker.call(quick, case, Event())
    finally:
        worker.close()


def test_a_search_that_loses_its_worker_is_run_by_the_server(monkeypatch):
    def lost(*_):
        raise WorkerLostError

    monkeypatch.setattr(Worker, "call", lost)
    turn = turns.Turn(turns.Turns(0), "a", Refinement(3))
    turn.worker = Worker()
    assert turn.call(lambda case, stop: (case, stop), "case") == ("case", turn)
