"""`turnout repath` on India, from the loaded case, beside one plain shortest path for each train.

Times and limits are in processor seconds, so that other work on the machine does not cut a search.
"""

import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from resource import RUSAGE_SELF, getrusage
from tempfile import TemporaryDirectory
from time import process_time
from unittest.mock import patch

import networkx as nx

from dashboard.cli.repath_solving import solve_in_time
from solvers.files import load_case
from solvers.milp import Pacer
from solvers.railway import Closure, Scenario
from solvers.response import check
from tests.benchmarks.measure import has, report

_PLACES = {"DDJ-PTKR": "segment", "HWH-LLH": "segment", "CNB": "station"}
_SPANS = {"period": {}, "08:00-10:00": {"from": 480, "until": 600}}
_LIMITS_S = {"period": (0, 5), "08:00-10:00": (0, 8)}
_loaded = {}
"""The case, which each measurement's process gets by being forked."""


def run(shared):
    if not has(feed := shared / "real/gtfs-india"):
        return
    with TemporaryDirectory() as empty:
        python, folder = [sys.executable, "-m"], f"{empty}/india"
        importing = [*python, "dashboard.cli", "import", feed, folder]
        subprocess.run(importing, check=True, capture_output=True)
        # A process of its own holds the case and nothing else.
        subprocess.run([*python, "tests.benchmarks.size", folder], check=True)


def _measure_all(folder):
    _loaded["case"] = load_case(folder)
    for place, kind in _PLACES.items():
        rows = [
            (span, limit_s, *_afresh(_repath, {kind: place} | times, limit_s))
            for span, times in _SPANS.items()
            for limit_s in _LIMITS_S[span]
        ]
        trains, seconds = _afresh(_shortest_paths, kind, place)
        headings = "Closed", "Limit s", "CPU s", "Peak MB", "Added cost", "Gap", "Timed out"
        report(f"India, {place}: {trains} trains, networkx {seconds:.1f} s", headings, rows)


def _afresh(work, *arguments):
    """In a process for which nothing has been worked out yet."""
    with ProcessPoolExecutor(1, get_context("fork")) as pool:
        return pool.submit(work, *arguments).result()


def _repath(closure, limit_s):
    case, scenario = _loaded["case"], Scenario(closures=[Closure.model_validate(closure)])
    started = process_time()
    with patch.object(Pacer, "now", lambda _: process_time()):
        found, _, told = solve_in_time(case, scenario, limit_s)
    seconds, peak = process_time() - started, getrusage(RUSAGE_SELF).ru_maxrss
    plan, peak_mb = found.plan, peak / (2**20 if sys.platform == "darwin" else 2**10)
    # A check takes seconds, so it is made of the first timed plan and the last for the period.
    if ("from" in closure) == (limit_s == 0):
        assert check(case, scenario, plan) == []
    added, gap = f"{found.total.added.value:,.0f}", f"{plan.cost - plan.bound:,.0f}"
    return f"{seconds:.1f}", f"{peak_mb:.0f}", added, gap, "yes" if told else "no"


def _shortest_paths(kind, place):
    """Each affected train's shortest way round, with no heed to stops, lateness or capacity."""
    case, started, graph = _loaded["case"], process_time(), nx.Graph()
    closed = {
        segment.id
        for segment in case.segments
        if place in ((segment.start, segment.end) if kind == "station" else (segment.id,))
    }
    graph.add_nodes_from(case.station)
    graph.add_weighted_edges_from(
        (s.start, s.end, s.length_km) for s in case.segments if s.id not in closed
    )
    affected = [train for train in case.trains if not closed.isdisjoint(train.route)]
    for train in affected:
        with suppress(nx.NetworkXNoPath):
            nx.bidirectional_dijkstra(graph, train.origin, train.destination)
    return len(affected), process_time() - started


if __name__ == "__main__":
    _measure_all(sys.argv[1])
