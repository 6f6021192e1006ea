"""The pages planned so far, on disk, so that a book can go on where it stopped."""

from functools import lru_cache
from hashlib import sha256
from pathlib import Path

from pydantic import ConfigDict, TypeAdapter

from solvers.book.pages import Page
from solvers.book.situations import Situation, without_incident
from solvers.railway import TABLES, Case, Scenario
from solvers.response import BatchJournal
from solvers.track.track import CASES_KEPT

FORMAT = 1
# A dataclass takes its configuration from what holds it, and an unknown end is infinite.
_LINE = TypeAdapter(tuple[Page], config=ConfigDict(ser_json_inf_nan="constants"))


class BookJournal(BatchJournal[Situation, Page]):
    """One line for each page, in a file named after all that the plans depend on."""

    def __init__(self, folder: Path, case: Case, scenario: Scenario, time_limit_s: float) -> None:
        base = without_incident(scenario).model_dump_json(exclude_defaults=True)
        question = f"{_digest(case)}{base}{time_limit_s:g}"
        self.path = folder / f"book-{FORMAT}-{sha256(question.encode()).hexdigest()[:20]}.jsonl"

    def encode(self, finding: Page) -> str:
        return _LINE.dump_json((finding,), warnings=False).decode()

    def decode(self, line: bytes) -> tuple[Situation, Page]:
        (page,) = _LINE.validate_json(line)
        return page.situation, page


@lru_cache(maxsize=CASES_KEPT)
def _digest(case: Case) -> str:
    rows = (case.settings, *(row for table in TABLES for row in getattr(case, table)))
    return sha256("".join(row.model_dump_json() for row in rows).encode()).hexdigest()
