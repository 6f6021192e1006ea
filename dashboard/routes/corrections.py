"""Correcting a station's or a segment's data from the map. Each one is saved as a new version."""

from dataclasses import replace
from itertools import count
from typing import Literal

from flask import Flask, Response, jsonify, request
from pydantic import BaseModel, TypeAdapter, ValidationError

from dashboard.state import AppContext, CaseRequest
from solvers.railway import Case, InputError, Problem, Tracks


class _StationTracks(BaseModel, strict=True):
    kind: Literal["station"]
    id: str
    column: Literal["tracks"]
    value: Tracks | None


class _StationUse(BaseModel, strict=True):
    kind: Literal["station"]
    id: str
    column: Literal["can_turn", "depot"]
    value: bool


class _SegmentTracks(BaseModel, strict=True):
    kind: Literal["segment"]
    id: str
    column: Literal["tracks"]
    value: Tracks


Correction = _StationTracks | _StationUse | _SegmentTracks
_CORRECTION: TypeAdapter[Correction] = TypeAdapter(Correction)


class CorrectionRequest(CaseRequest):
    version: str
    correction: object = None
    """A `Correction`, which is checked apart for a message of its own."""
    as_copy: bool = False


def register(server: Flask, context: AppContext) -> None:
    cases = context.cases

    @server.patch("/_cases")
    def correct_place() -> Response:
        """A case from files is left as it is: the correction goes into a copy."""
        asked = CorrectionRequest.read(request.json)
        case_id = asked.case
        case = _corrected(context.case(asked), _read(asked.correction))
        if cases.is_stored(case_id) and not asked.as_copy:
            cases.replace(case_id, asked.version, case)
        else:
            case = _as_copy(case, {title for _, title in cases.titles()})
            case_id = cases.add(case)
        return jsonify(id=case_id, name=case.settings.name, cases=cases.titles())


def _read(correction: object) -> Correction:
    try:
        return _CORRECTION.validate_python(correction)
    except ValidationError as error:
        remedy = "Give 1 to 200 tracks, or yes or no for a station’s turning or depot."
        raise InputError([Problem("That is no correction of a place.", remedy)]) from error


def _corrected(case: Case, correction: Correction) -> Case:
    if correction.id not in getattr(case, correction.kind):
        cause = f'The case has no {correction.kind} "{correction.id}".'
        raise InputError([Problem(cause, "Reload the page.")])
    if isinstance(correction, _SegmentTracks):
        tracks = {"tracks": correction.value, "single_track": correction.value == 1}
        segment = case.segment[correction.id].model_copy(update=tracks)
        return replace(case, segments=[*{**case.segment, segment.id: segment}.values()])
    stations = dict(case.station)
    if correction.column == "can_turn" and all(s.can_turn is None for s in case.stations):
        # Once one station says so, a blank means no. The others must keep what they had.
        stations = {s.id: s.model_copy(update={"can_turn": s.loop}) for s in case.stations}
    change: dict[str, object] = {correction.column: correction.value}
    stations[correction.id] = stations[correction.id].model_copy(update=change)
    return replace(case, stations=[*stations.values()])


def _as_copy(case: Case, taken: set[str]) -> Case:
    labels = ("corrected" if number == 1 else f"corrected {number}" for number in count(1))
    names = (f"{case.settings.name} ({label})" for label in labels)
    settings = case.settings.model_copy(update={"name": next(n for n in names if n not in taken)})
    return replace(case, settings=settings)
