"""Twenty users on one server, each changing a scenario of their own, as their pages would."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path
from random import Random
from time import perf_counter, sleep
from urllib.request import Request, urlopen

import numpy as np

from dashboard.wording import whole
from solvers.files import load_case
from solvers.railway import Scenario
from solvers.repathing import solve
from tests.benchmarks.measure import has, report
from tests.browser.driver import serving

USERS, SECONDS, PAUSE_S = 20, 120, (2, 6)


class Page:
    """Calls the server as the page does."""

    def __init__(self, address, tab, case):
        self.address, self.tab = address, tab
        self.callbacks = json.load(urlopen(f"{address}_dash-dependencies"))
        self.facts = self.call({"case-id": {"case": case, "version": None}})["case"]["data"]

    def call(self, values):
        trigger = next(iter(values))
        callback = next(
            c
            for c in self.callbacks
            if c["inputs"][0]["id"] == trigger and not c["clientside_function"]
        )
        outputs = [name.rsplit(".", 1) for name in callback["output"].strip(".").split("...")]
        body = {
            "output": callback["output"],
            "outputs": [{"id": name, "property": part} for name, part in outputs],
            "inputs": [given | {"value": values.get(given["id"])} for given in callback["inputs"]],
            "changedPropIds": [f"{trigger}.data"],
        }
        return self.post("_dash-update-component", body)["response"]

    def post(self, path, body):
        headers = {"Content-Type": "application/json"}
        return json.load(urlopen(Request(self.address + path, json.dumps(body).encode(), headers)))

    def change(self, revision, scenario, view="flows"):
        """The seconds until the plan and then the chart, and the total cost that is shown."""
        asked = {"tab": self.tab, "revision": revision, "scenario": scenario}
        asked |= {name: self.facts[name] for name in ("case", "version")}
        started = perf_counter()
        answer = self.post("_panels/repath/plan", asked)
        answered = perf_counter()
        assert "repath-chart" in self.post("_panels/repath/view", asked | {"view": view})["props"]
        for panel in ("selection", "controls", "record", "movement"):
            self.post(f"_panels/repath/{panel}", asked)
        cost = re.search(r'"([\d,]+) \w+", "id": "total-cost"', json.dumps(answer["props"]))[1]
        return answered - started, perf_counter() - answered, cost


def run(shared):
    belgium = shared / "cases/belgium"
    rows = [_room("One user", 1, 30), _room("Twenty users", USERS, SECONDS)]
    if has(belgium):
        rows.append(_room("and Belgium's grid, over and over", USERS, SECONDS // 2, belgium))
    headings = "Room", "Replies", "Wrong", "Median s", "95% s", "Worst s", "MB at each quarter"
    report("A room of users on eastern-china", headings, rows)


def _room(name, users, seconds, heavy=None):
    case = load_case("eastern-china")
    used = sorted({segment for train in case.trains for segment in train.route})
    with serving(*filter(None, [heavy])) as address, ThreadPoolExecutor(users + 1) as pool:
        pages = [Page(address, f"user {number}", "eastern-china") for number in range(users)]
        end = perf_counter() + seconds

        def use(page):
            rng, log = Random(page.tab), []
            for revision in count():
                sleep(rng.uniform(*PAUSE_S))
                if perf_counter() > end:
                    return log
                closures = [{"segment": segment} for segment in rng.sample(used, rng.randint(1, 2))]
                scenario = {"closures": closures, "w_high": rng.randint(0, 100) / 100}
                log.append((scenario, *page.change(revision, scenario)))
            return log

        def toil():
            opening = re.search(
                r'"opening":\s*"([^"]+)"', urlopen(f"{address}_dash-layout").read().decode()
            )[1]
            page = Page(address, "planner", opening)
            for revision in count():
                if perf_counter() > end:
                    return
                page.change(
                    revision,
                    {"closures": [{"segment": "s532"}], "expand": 1 + revision / 100},
                    "grid",
                )

        logs, planner, memory = pool.map(use, pages), heavy and pool.submit(toil), []
        for _ in range(4):
            sleep(seconds / 4)
            status = Path(f"/proc/{address.pid}/status")
            memory += (
                [int(re.search(r"VmRSS:\s*(\d+)", status.read_text())[1]) // 1024]
                if status.exists()
                else []
            )
        changes = [change for log in logs for change in log]
        if planner:
            planner.result()
    wrong = sum(whole(solve(case, Scenario(**asked)).cost) != cost for asked, _, _, cost in changes)
    replies = [seconds for _, *both, _ in changes for seconds in both]
    times = (f"{value:.2f}" for value in np.percentile(replies, (50, 95, 100)))
    return name, len(replies), wrong, *times, " ".join(map(str, memory))
