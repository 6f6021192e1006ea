"""What a scan has found so far, on disk, so that it can go on where it stopped."""

import json
from dataclasses import asdict
from functools import lru_cache
from hashlib import sha256
from pathlib import Path

from pydantic import TypeAdapter

from solvers.railway import Case, Scenario, Segment
from solvers.railway.fields import Record
from solvers.response.weak_spots.batch import BatchJournal
from solvers.response.weak_spots.spots import Closed, WeakSpot
from solvers.track.track import CASES_KEPT

FORMAT = 1
_LINE = TypeAdapter(WeakSpot)
_PRICED = {"closures", "w_high", "w_low", "expand", "expand_by_cost", "costs", "pins", "move_any"}
# A scan has no clock, so these leave its trials, and the name of its journal, as they are.
_ON_THE_CLOCK = {
    "stations": {"tracks", "can_turn", "depot", "crossover", "gtfs_stops"},
    "closures": {"cause"},
    "train_types": {"stock", "turn_min"},
    "trains": {"next", "gtfs_trip"},
    "timetable": {"gtfs_sequence"},
    "pins": {"parts", "day"},
}


class Journal(BatchJournal[Closed, WeakSpot]):
    """One line for each trial, in a file named after all that the trials depend on."""

    def __init__(self, folder: Path, case: Case, scenario: Scenario) -> None:
        timed = {rows: {"__all__": _ON_THE_CLOCK[rows]} for rows in ("closures", "pins")}
        question = _fingerprint(case) + scenario.model_dump_json(include=_PRICED, exclude=timed)
        self.path = folder / f"scan-{FORMAT}-{sha256(question.encode()).hexdigest()[:20]}.jsonl"

    def encode(self, finding: WeakSpot) -> str:
        return json.dumps(asdict(finding))

    def decode(self, line: bytes) -> tuple[Closed, WeakSpot]:
        spot = _LINE.validate_json(line)
        return spot.closed, spot


@lru_cache(maxsize=CASES_KEPT)
def _fingerprint(case: Case) -> str:
    digest = sha256()
    counts_people = any(rule.per == "passenger_minute" for rule in case.cost_rules)
    for table in (
        "stations",
        "segments",
        "train_types",
        "trains",
        "timetable",
        "cost_rules",
        "closures",
        *(["journeys"] if counts_people else []),
    ):
        rows = (_as_json(table, row) for row in getattr(case, table))
        digest.update("".join([table, *rows]).encode())
    return digest.hexdigest()


def _as_json(table: str, row: Record) -> str:
    if isinstance(row, Segment) and row.tracks is None:
        return row.model_dump_json(exclude={"tracks"})
    return row.model_dump_json(exclude=_ON_THE_CLOCK.get(table))
