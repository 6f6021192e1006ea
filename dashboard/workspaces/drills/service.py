"""The drills that one server offers, and an attempt as a page's request describes it."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from pydantic import Field, ValidationError

from dashboard.state import AppContext, Json, Request
from dashboard.store.drills import Attempt, DrillStore
from solvers.drills import (
    Decisions,
    Drill,
    Task,
    at_the_end,
    bundled_drills,
    drill_bytes,
    is_midway,
    read_drill,
    refusal,
    round_task,
    task_of,
)

_DRILLS_IN_MEMORY = 8


class AttemptRequest(Request):
    attempt: str | None = None
    decisions: Json | None = Field(default_factory=dict)
    """The trainee's `Decisions`, which count only until the attempt is handed in."""
    train: str | None = None
    shows_best: bool = False


@dataclass(frozen=True)
class AttemptState:
    attempt: Attempt
    drill: Drill
    decisions: Decisions

    @property
    def with_setback(self) -> bool:
        return bool(self.drill.setback and self.attempt.has_setback)

    @property
    def task(self) -> Task:
        if self.drill.unfolds:
            return round_task(self.drill, self.decisions)
        return task_of(self.drill, with_setback=self.with_setback)


class DrillService:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._stored = lru_cache(_DRILLS_IN_MEMORY)(
            lambda drill_id: read_drill(self.store.drill_file(drill_id))
        )

    @cached_property
    def store(self) -> DrillStore:
        """Opened on first use, so that trouble with it never keeps a dispatcher from working."""
        return DrillStore(self._folder)

    def drill(self, drill_id: str) -> Drill:
        return bundled_drills().get(drill_id) or self._stored(drill_id)

    def add(self, content: bytes, file_name: str = "") -> str:
        """Raises `InputError` unless the file is a drill that can be played."""
        drill = read_drill(content, file_name)
        if drill.unfolds:
            # This refuses news after which no train is left to decide for.
            round_task(drill, at_the_end(drill, Decisions()))
        content = drill_bytes(drill)
        same = (name for name, own in bundled_drills().items() if drill_bytes(own) == content)
        return next(same, None) or self.store.add_drill(content, _card(drill))

    def cards(self) -> list[Json]:
        """The server's own drills, and then the bundled ones."""
        own = [card | {"id": name, "isOwn": True} for name, card in self.store.cards().items()]
        return own + [_card(drill) | {"id": name} for name, drill in bundled_drills().items()]

    def state(self, asked: AttemptRequest) -> AttemptState:
        """The best plan can be asked for only of an attempt that has been handed in."""
        attempt = self.store.attempt(str(asked.attempt))
        drill, decided = self.drill(attempt.drill_id), asked.decisions
        if attempt.debrief:
            decided = attempt.debrief["best"] if asked.shows_best else attempt.decisions
        elif decided is not None:
            # What was issued is the server's to say, so that undo cannot take it back.
            decided = decided | {"issued": (attempt.decisions or {}).get("issued", ())}
        try:
            decisions = Decisions.model_validate(decided)
        except ValidationError as error:
            raise refusal("That decision cannot be used.", "Undo it.") from error
        is_pending = drill.setback and not attempt.has_setback
        if is_pending and is_midway(drill, decisions, attempt.seconds):
            attempt = self.store.reveal_setback(attempt.id)
        return AttemptState(attempt, drill, decisions)


@lru_cache(maxsize=1)
def service_of(context: AppContext) -> DrillService:
    return DrillService(context.cases.database.path.parent)


def _card(drill: Drill) -> Json:
    return {
        "title": drill.title,
        "briefing": drill.briefing,
        "kind": drill.kind,
        "case": drill.case.settings.name,
        "limitMin": drill.time_limit_min,
    }
