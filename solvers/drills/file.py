"""A drill as one JSON file, which names a bundled case or holds a whole one."""

import json
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, StringConstraints, TypeAdapter, ValidationError

from solvers.drills.drill import Drill, Kind, News, Setback, refusal
from solvers.drills.tasks import task_of
from solvers.drills.unfolding import require_playable
from solvers.files import bundled_cases, load_case
from solvers.railway import BusFleet, Case, InputError, Problem, Scenario
from solvers.railway.fields import Record
from solvers.railway.problems import suggestion

FORMAT = 2
"""A drill with neither news nor buses is written in format 1."""
_STAMP = "turnout_drill"
_CAUSES = {
    "missing": "is missing",
    "extra_forbidden": "is not known",
    "float_parsing": "must be a number; a time is minutes after midnight, such as 540 for 09:00",
    "too_short": "is empty",
    **dict.fromkeys(("is_instance_of", "sequence_str", "tuple_type"), "must be a list"),
}
_MOST_PROBLEMS = 8
_ANOTHER_COPY = "Ask the instructor for a new copy."


class _Content(Record):
    turnout_drill: Literal[1, 2]
    title: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=120)]
    briefing: Annotated[str, Field(max_length=4000)] = ""
    kind: Kind = "trains"
    time_limit_min: Annotated[float, Field(gt=0, le=600)] | None = None
    scenario: Scenario = Scenario()
    setback: Setback | None = None
    news: Annotated[tuple[News, ...], Field(max_length=8)] = ()
    buses: BusFleet | None = None
    case: Any


def drill_bytes(drill: Drill) -> bytes:
    """The drill's file. It holds neither the answer nor the instructor's own decisions."""
    plainly: dict[str, Any] = {"mode": "json", "exclude_defaults": True}
    content = {
        _STAMP: FORMAT if drill.unfolds else 1,
        "title": drill.title,
        "briefing": drill.briefing,
        "kind": drill.kind,
        "time_limit_min": drill.time_limit_min,
        "scenario": drill.incident(with_setback=False).model_dump(**plainly),
        "setback": drill.setback and drill.setback.model_dump(**plainly),
        "news": [news.model_dump(**plainly) for news in drill.news] or None,
        "buses": drill.buses and drill.buses.model_dump(**plainly),
        "case": drill.case_name or _cases().dump_python(drill.case, exclude={"notes"}, **plainly),
    }
    given = {name: value for name, value in content.items() if value is not None}
    return json.dumps(given, ensure_ascii=False, indent=2 if drill.case_name else None).encode()


def read_drill(content: bytes, name: str = "") -> Drill:
    """Raises `InputError` unless the file is a drill that can be played. `name` is the file's."""
    try:
        drill = _drill(_Content.model_validate(_stamped(content)))
        for with_setback in {False, bool(drill.setback)}:
            task_of(drill, with_setback=with_setback)
        if drill.unfolds:
            require_playable(drill)
    except ValidationError as error:
        problems = list(_problems(error))
    except InputError as error:
        problems = list(error.problems)
    else:
        return drill
    raise InputError(
        replace(p, source=", ".join(filter(None, (name, p.source))))
        for p in problems[:_MOST_PROBLEMS]
    )


@cache
def bundled_drills() -> dict[str, Drill]:
    """The drills that come with Turnout, by name, the easiest first."""
    return {f.stem: read_drill(f.read_bytes(), f.name) for f in sorted(_folder().glob("*.json"))}


def _folder() -> Path:
    return next(iter(bundled_cases().values())).with_name("drills")


@cache
def _cases() -> TypeAdapter[Case]:
    return TypeAdapter(Case)


def _stamped(content: bytes) -> dict[str, Any]:
    not_a_drill = refusal(
        "This is not a drill file.", 'Choose a file that was made with "Make a drill".'
    )
    try:
        found = json.loads(content)
    except (ValueError, RecursionError) as error:
        if _STAMP.encode() not in content:
            raise not_a_drill from error
        line = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise refusal(f"The file is damaged or cut short{line}.", _ANOTHER_COPY) from error
    if not isinstance(found, dict) or _STAMP not in found:
        raise not_a_drill
    if isinstance(found[_STAMP], int) and found[_STAMP] > FORMAT:
        cause = f"A newer Turnout made this, in format {found[_STAMP]}; this one reads {FORMAT}."
        raise refusal(cause, "Upgrade Turnout.")
    return found


def _drill(content: _Content) -> Drill:
    if content.setback and content.kind != "trains":
        raise refusal(
            "Only a drill about what each train does can have a second failure.", "Leave it out."
        )
    if (content.news or content.buses) and content.turnout_drill == 1:
        raise refusal("Format 1 has neither news nor buses.", f'Set "{_STAMP}" to 2.')
    name = content.case if isinstance(content.case, str) else None
    return Drill(
        title=content.title,
        briefing=content.briefing,
        kind=content.kind,
        case=_cases().validate_python(content.case) if name is None else _named_case(name),
        case_name=name,
        scenario=content.scenario,
        setback=content.setback,
        time_limit_min=content.time_limit_min,
        news=content.news,
        buses=content.buses if content.buses and content.buses.count else None,
    )


@cache
def _named_case(name: str) -> Case:
    """Only names are looked up, so that a handed-out file cannot read other files."""
    for_practice = {file.parent.name: file.parent for file in _folder().glob("*/settings.csv")}
    known = bundled_cases() | for_practice
    if name not in known:
        remedy = f"{suggestion(name, known)}Ask for a drill that holds its whole case."
        raise refusal(f'No case called "{name}" comes with Turnout.', remedy)
    return load_case(known[name])


def _problems(error: ValidationError) -> Iterator[Problem]:
    within = () if error.title == _Content.__name__ else ("case",)
    for fault in error.errors():
        if isinstance(inner := fault.get("ctx", {}).get("error"), InputError):
            yield from inner.problems
            continue
        entry = ".".join(map(str, (*within, *fault["loc"])))
        cause = _CAUSES.get(
            fault["type"], f"is not valid: {fault['msg'].removeprefix('Value error, ').rstrip('.')}"
        )
        yield Problem(f'The entry "{entry}" {cause}.', "Correct it, or make the drill again.")
