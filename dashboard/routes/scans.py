"""The scan for weak spots. It runs in the background, and pages look at it as it goes."""

import logging
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event, Lock, Thread

from flask import Flask, Response, jsonify, request

from dashboard.state import AppContext, Json
from dashboard.wording import scan_footnote, spot_cost, stretches_named
from solvers.railway import Case, InputError, Problem, Scenario
from solvers.response import Journal, Scan, scan

_PAIRS_AMONG = 8
_MOST_LISTED = 40
_SCANS_KEPT = 8


@dataclass
class _Scanning:
    case: Case
    scenario: Scenario
    folder: Path
    found: Scan | None = None
    fault: str = ""
    stop: Event = field(default_factory=Event)
    thread: Thread | None = None

    @property
    def is_running(self) -> bool:
        return bool(self.thread and self.thread.is_alive())

    def start(self, pairs_among: int) -> None:
        self.stop, self.fault = Event(), ""
        self.thread = Thread(target=self.work, args=(pairs_among, self.stop), daemon=True)
        self.thread.start()

    def work(self, pairs_among: int, stop: Event) -> None:
        def keep(found: Scan) -> None:
            self.found = found

        try:
            keep(
                scan(
                    self.case,
                    self.scenario,
                    pairs_among=pairs_among,
                    folder=self.folder,
                    stop=stop,
                    progress=keep,
                )
            )
        except InputError as error:
            self.fault = str(error)
        except Exception:
            logging.getLogger(__name__).exception("A scan failed")
            self.fault = "The scan could not go on. Start it again; what it found is kept."


def register(server: Flask, context: AppContext) -> None:
    folder = context.cases.database.path.parent / "scans"
    scans: dict[Path, _Scanning] = {}
    lock = Lock()

    @server.post("/_scan/<any(look, start, pairs, stop):action>")
    def control_scan(action: str) -> Response:
        """Start, stop or read the scan. It ignores closures, so an incident does not restart it."""
        page = context.page(request.get_json())
        scenario = page.scenario.model_copy(update={"closures": (), "pins": ()})
        key = Journal(folder, page.case, scenario).path
        with lock:
            own = scans[key] = scans.pop(key, _Scanning(page.case, scenario, folder))
            for old in [k for k, other in scans.items() if not other.is_running][:-_SCANS_KEPT]:
                del scans[old]
            if action in ("start", "pairs") and not own.is_running:
                if any(other.is_running for other in scans.values()):
                    cause = "Another scan is using this server’s cores."
                    raise InputError([Problem(cause, "Try again when it has finished.")])
                own.start(_PAIRS_AMONG if action == "pairs" else 0)
        if action == "stop":
            own.stop.set()
        if not (own.found or own.is_running) and key.exists():
            own.stop.set()
            own.work(0, own.stop)
        return jsonify(_as_json(own))


def _as_json(scanning: _Scanning) -> Json:
    case, found = scanning.case, scanning.found
    state: Json = {
        "isRunning": scanning.is_running,
        "fault": scanning.fault,
        "done": 0,
        "spots": [],
    }
    if not found:
        return state
    listed = (*found.pairs[:5], *found.singles[:_MOST_LISTED])
    worst = max([1, *(spot.added_cost for spot in found.singles)])
    return state | {
        "done": found.done,
        "trials": found.trials,
        "isThrough": len(found.singles) == len(found.stretches),
        "hasPairs": bool(found.pairs) and found.done == found.trials,
        "currency": case.settings.currency,
        "footnote": scan_footnote(found),
        "spots": [
            {
                "closed": spot.closed,
                "name": stretches_named(case, found, spot),
                "cost": spot_cost(spot),
                "cancelled": spot.cancelled,
                "diverted": spot.diverted,
            }
            for spot in listed
        ],
        "heat": {
            f"segment:{name}": share
            for spot in found.singles
            if (share := 1 if spot.unpriced_cancellations else round(spot.added_cost / worst, 1))
            > 0
            for name in found.stretches[spot.closed[0]]
        },
    }
