"""Sixty browsers on one server, and twenty users who each change a scenario of their own."""

import json
import os
import re
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from itertools import count
from pathlib import Path
from queue import LifoQueue
from random import Random
from time import perf_counter, sleep
from urllib.parse import urlsplit

import numpy as np

from dashboard.components.response import TIME_LIMIT_S
from dashboard.jobs.workers import ProcessorClock
from dashboard.wording import changes_by_kind, money
from solvers.files import load_case
from solvers.railway import Scenario
from solvers.response import respond
from tests.benchmarks.measure import has, report
from tests.browser.driver import serving

CASES = {"period": "eastern-china", "timed": "commuter-line"}
BROWSERS, CONNECTIONS, USERS, SECONDS = 60, 6, 20, 30
PAUSE_S = {"period": (2, 6), "timed": (5, 15)}
PROGRESS_EVERY_S = 0.4
TIMED_PLANS_CHECKED = 3


class Browser:
    """Calls the server as the page does, over six connections that stay open."""

    def __init__(self, address, tab, case):
        self.tab, self._idle = tab, LifoQueue()
        for _ in range(CONNECTIONS):
            self._idle.put(connection := HTTPConnection(urlsplit(address).netloc, timeout=600))
            connection.connect()
        self.facts = self._open(case)
        self.revision, self.cost, self.final_at = 0, None, None
        self.seconds = defaultdict(list)
        self.searches = []
        self._pool = ThreadPoolExecutor(4 * CONNECTIONS)

    def ask(self, path, body=None):
        connection = self._idle.get()
        try:
            return _exchange(connection, path, body)
        except ConnectionError:
            # The server closes a connection after two idle minutes, and a browser opens it again.
            connection.close()
            return _exchange(connection, path, body)
        finally:
            self._idle.put(connection)

    def _open(self, case):
        callbacks = (c for c in self.ask("/_dash-dependencies") if not c["clientside_function"])
        callback = next(c for c in callbacks if c["inputs"][0]["id"] == "case-id")
        outputs = [name.rsplit(".", 1) for name in callback["output"].strip(".").split("...")]
        values = {"case-id": {"case": case, "version": None}}
        body = {
            "output": callback["output"],
            "outputs": [{"id": name, "property": part} for name, part in outputs],
            "inputs": [given | {"value": values.get(given["id"])} for given in callback["inputs"]],
            "changedPropIds": ["case-id.data"],
        }
        return self.ask("/_dash-update-component", body)["response"]["case"]["data"]

    def change(self, scenario, view="flows"):
        """Returns when the first answer is drawn. Longer searches go on beside the page."""
        self.revision += 1
        asked = {"tab": self.tab, "revision": self.revision, "scenario": scenario, "view": view}
        asked |= {name: self.facts[name] for name in ("case", "version")}
        answer = self._timed("plan", asked)
        self.searches.append(self._pool.submit(self._refine, asked, answer))
        self._draw(asked)

    def _refine(self, asked, answer):
        while following := answer["nextSearch"]:
            longer = asked | {"effort": following["effort"]}
            search = self._pool.submit(self.ask, "/_panels/repath/plan", longer)
            while sleep(PROGRESS_EVERY_S) or not search.done():
                self.ask(f"/_jobs/{self.tab}")
            if asked["revision"] != self.revision:
                return
            answer = search.result()
            self._draw(asked)
        shown = re.search(r'"([^"]+)", "id": "added-cost"', json.dumps(answer["props"]))[1]
        self.cost, self.final_at = json.loads(f'"{shown}"'), perf_counter()

    def _draw(self, asked):
        panels = "view", "selection", "controls", "record", "movement"
        view, *_ = self._pool.map(lambda panel: self._timed(panel, asked), panels)
        assert "repath-chart" in view["props"]

    def _timed(self, panel, asked):
        started = perf_counter()
        answer = self.ask(f"/_panels/repath/{panel}", asked)
        self.seconds[panel].append(perf_counter() - started)
        return answer


def _exchange(connection, path, body):
    sent = body and json.dumps(body), {"Content-Type": "application/json"}
    connection.request("POST" if body else "GET", path, *sent)
    return json.load(connection.getresponse())


def run(shared):
    rows = [
        room("One user", 1, "period"),
        room("Twenty", USERS, "period"),
        room("One user, timed", 1, "timed"),
        room("Twenty, timed", USERS, "timed"),
    ]
    if has(belgium := shared / "cases/belgium"):
        rows.append(room("Twenty, and Belgium's grid over and over", USERS, "period", belgium))
    headings = "Room", "Changes", "Plan s", "Chart s", "All final after s", "Wrong", "MB", "Load"
    report(f"{BROWSERS} browsers: median, 95% and worst", headings, rows)


def room(name, users, kind, heavy=None):
    case = load_case(CASES[kind])
    with serving(*filter(None, [heavy])) as address, ThreadPoolExecutor(users + 1) as pool:
        browsers = [Browser(address, f"user-{n}", CASES[kind]) for n in range(BROWSERS)]
        active, end = browsers[:users], perf_counter() + SECONDS
        planner = heavy and pool.submit(_solve_grids, address, browsers[-1], end)
        last_scenarios = list(pool.map(lambda browser: _use(browser, case, kind, end), active))
        if planner:
            planner.result()
        load, memory_mb = os.getloadavg()[0], _memory_mb(address.pid)

    # The plans that came last have waited longest, and must be those of a search that ran alone.
    checked = sorted(zip(active, last_scenarios, strict=True), key=lambda pair: -pair[0].final_at)
    checked = checked[: TIMED_PLANS_CHECKED if kind == "timed" else None]
    wrong = sum(_cost_alone(case, last) != browser.cost for browser, last in checked)
    plans, charts = ([s for b in active for s in b.seconds[panel]] for panel in ("plan", "view"))
    final_s = max(0, checked[0][0].final_at - end)
    figures = _spread(plans), _spread(charts), f"{final_s:.0f}", f"{wrong} of {len(checked)}"
    return name, len(plans), *figures, memory_mb, f"{load:.1f}"


def _use(browser, case, kind, end):
    """Changes the scenario until the end, and waits for the final plan. Gives the last scenario."""
    rng = Random(browser.tab)
    used = sorted({segment for train in case.trains for segment in train.route})
    sleep(rng.uniform(0, PAUSE_S[kind][1]))
    while True:
        closures = [{"segment": segment} for segment in rng.sample(used, rng.randint(1, 2))]
        if kind == "timed":
            start = 60 * rng.randint(7, 18)
            closures = [closures[0] | {"from": start, "until": start + 30}]
        browser.change(scenario := {"closures": closures, "w_high": rng.randint(0, 100) / 100})
        if perf_counter() + (pause_s := rng.uniform(*PAUSE_S[kind])) > end:
            break
        sleep(pause_s)
    for search in browser.searches:
        search.result()
    return scenario


def _solve_grids(address, browser, end):
    opening = re.search(r'"opening":\s*"([^"]+)"', json.dumps(browser.ask("/_dash-layout")))[1]
    planner = Browser(address, "planner", opening)
    for step in count():
        if perf_counter() > end:
            return
        planner.change({"closures": [{"segment": "s532"}], "expand": 1 + step / 100}, "grid")


def _cost_alone(case, scenario):
    found = respond(case, Scenario(**scenario), time_limit_s=TIME_LIMIT_S, stop=ProcessorClock())
    added = money(case, found.total.added.value, signed=True)
    return added if changes_by_kind(found) else "No added cost"


def _spread(seconds):
    return ", ".join(f"{value:.2f}" for value in np.percentile(seconds, (50, 95, 100)))


def _memory_mb(pid):
    """Of the server and its workers, where the system tells."""
    texts = [(path.parent.name, _read(path)) for path in Path("/proc").glob("[0-9]*/status")]
    own = (text for name, text in texts if name == str(pid) or f"PPid:\t{pid}\n" in text)
    return sum(int(kb) for text in own for kb in re.findall(r"VmRSS:\s*(\d+)", text)) // 1024


def _read(path):
    try:
        return path.read_text()
    except OSError:
        return ""
