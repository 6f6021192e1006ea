"""The scan for weak spots: its answers, stopping and going on, and a real cluster."""

import multiprocessing
import socket
import subprocess
import sys
from contextlib import ExitStack
from functools import cache
from threading import Event

import pytest

from solvers.book import compile_book
from solvers.files import load_case
from solvers.railway import Closure, InputError, Scenario
from solvers.repathing import solve
from solvers.response import scan
from solvers.response.weak_spots import workers
from solvers.response.weak_spots.journal import Journal

CHINA, CLEAR = load_case("eastern-china"), Scenario(closures=[])


@cache
def in_one_process():
    return scan(CHINA, CLEAR, processes=1, pairs_among=3)


def test_the_paper_s_case_on_top_of_its_closure_and_without_it():
    paper = load_case("beijing-shanghai")
    found = scan(paper)
    cost = {s: spot.added_cost for spot in found.singles for s in found.stretches[spot.closed[0]]}
    assert (cost["5-6"], cost["1-2"]) == pytest.approx((3_404_334.8 - 1_270_698, 70_710))
    assert "2-3" not in cost
    assert min(spot.added_cost for spot in scan(paper, CLEAR).singles) == pytest.approx(-121_506)


def test_every_used_segment_is_in_one_stretch_and_the_worst_come_first():
    found = in_one_process()
    covered = [name for chain in found.stretches.values() for name in chain]
    assert sorted(covered) == sorted({name for train in CHINA.trains for name in train.route})
    assert found.done == found.trials == len(found.stretches) + 3 < len(covered)
    costs = [spot.added_cost for spot in found.singles]
    assert costs == sorted(costs, reverse=True)
    for spot in (found.singles[0], found.pairs[0]):
        plan = solve(CHINA, Scenario(closures=[Closure(segment=name) for name in spot.closed]))
        assert spot.added_cost == pytest.approx(plan.cost - solve(CHINA, CLEAR).cost)
        assert spot.cancelled == plan.trains("cancelled")


def test_it_goes_on_where_it_stopped_on_all_cores(tmp_path):
    stop = Event()
    part = scan(
        CHINA,
        CLEAR,
        processes=1,
        folder=tmp_path,
        stop=stop,
        progress=lambda s: s.done and stop.set(),
    )
    assert 0 < part.done < part.trials
    journal = Journal(tmp_path, CHINA, CLEAR).path
    journal.write_text(journal.read_text() + '\n{"closed": ["cut sh')

    seen = []
    whole = scan(CHINA, CLEAR, processes=2, pairs_among=3, folder=tmp_path, progress=seen.append)
    assert seen[0].done == part.done
    assert (whole.singles, whole.pairs) == (in_one_process().singles, in_one_process().pairs)
    assert Journal(tmp_path, CHINA, Scenario(closures=[], w_high=1)).read() == {}


def test_a_worker_that_is_killed_ends_the_scan_with_a_remedy():
    others = set(multiprocessing.active_children())

    def kill_workers(_):
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()

    with pytest.raises(InputError, match="lost its workers"):
        scan(CHINA, CLEAR, processes=2, progress=kill_workers)


@pytest.mark.parametrize("asked", [None, 200])
def test_windows_gets_no_more_processes_than_it_can_wait_for(monkeypatch, asked):
    monkeypatch.setattr(workers, "_processes", lambda _, count: count)
    monkeypatch.delattr("os.sched_getaffinity", raising=False)
    monkeypatch.setattr("os.cpu_count", lambda: 128)
    monkeypatch.setattr(sys, "platform", "win32")
    assert workers.workers(abs, asked, None) == 61


def test_a_cluster_may_lose_a_worker_and_says_when_it_has_lost_the_last(tmp_path, monkeypatch):
    from distributed import Client

    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    address = f"tcp://127.0.0.1:{port}"
    with ExitStack() as running:

        def dask(*arguments):
            command = [
                sys.executable,
                "-m",
                "dask",
                *arguments,
                "--host",
                "127.0.0.1",
                "--no-dashboard",
                "--dashboard-address",
                "127.0.0.1:0",
            ]
            process = running.enter_context(
                subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)
            )
            running.callback(process.kill)
            return process

        dask("scheduler", "--port", str(port))
        with Client(address, timeout=60) as client:
            with pytest.raises(InputError, match="no workers"):
                scan(CHINA, CLEAR, scheduler=address)
            victim, last = (
                dask("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)
            )
            client.wait_for_workers(2, timeout=60)
        killed_at = []

        def kill_midway(found):
            if found.done and not killed_at:
                killed_at.append(found.done)
                victim.kill()

        found = scan(CHINA, CLEAR, pairs_among=3, scheduler=address, progress=kill_midway)
        corridor = load_case("corridor")
        book = compile_book(corridor, time_limit_s=0, scheduler=address)

        monkeypatch.setattr(workers, "_RESTART_S", 0.3)
        with pytest.raises(InputError, match="lost its last worker"):
            scan(
                CHINA,
                CLEAR,
                scheduler=address,
                folder=tmp_path,
                progress=lambda s: s.done and last.kill(),
            )
    seen = []
    resumed = scan(CHINA, CLEAR, processes=1, folder=tmp_path, progress=seen.append)
    assert (seen[0].done > 0, resumed.singles) == (True, in_one_process().singles)
    assert book.done == book.trials > 0
    assert book.pages == compile_book(corridor, time_limit_s=0, processes=1).pages
    assert 0 < killed_at[0] < len(found.singles)
    assert (found.singles, found.pairs) == (in_one_process().singles, in_one_process().pairs)
