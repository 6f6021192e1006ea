"""Putting a matrix, or a daily total, into a case's journeys."""

import os
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

from solvers.files.matrix.codes import Matches, match_codes, remembering
from solvers.files.matrix.profiles import PROFILES, profile_named
from solvers.files.matrix.reading import Matrix, MatrixSheet, matrices_in, read_matrix
from solvers.files.matrix.spreading import Pair, spread
from solvers.files.problem_log import quoted, refusal
from solvers.files.sheets.sheet import Sheet, UnreadableSheet
from solvers.files.sheets.sources import sheets_at
from solvers.railway import Case, InputError, Problem
from solvers.railway.fields import LARGEST_COUNT
from solvers.words import counted, listed

Rows = Literal["origins", "destinations"]

CODES = "station codes"
"""The source of the problems that a code has no station."""

_PROVENANCE = re.compile(r"\s*Journeys: .*", re.DOTALL)
_SCALED = re.compile(r" Scaled to [\d,]+ trips?\.$")
_TIMES = ("journeys.from", "journeys.until")


def load_journeys(
    case: Case,
    source: str | os.PathLike[str],
    *,
    rows: Rows,
    sheet: str | None = None,
    codes: Mapping[str, str | None] | None = None,
    code_table: str | os.PathLike[str] | None = None,
    profile: str | None = None,
    share_round_trips: bool = True,
) -> Case:
    """Replace a case's journeys by a day's station-by-station matrix.

    Args:
        case: The railway.
        source: A CSV file or a workbook. Titles and totals may stand around the matrix.
        rows: Whether its rows are the "origins" or the "destinations".
        sheet: The sheet's name, or a part of it, if there are several matrices.
        codes: The station for each code that the case does not know. None leaves its trips out.
        code_table: A file with a column of codes and one of stations. `codes` overrides it.
        profile: How trips are spread over the day: "counts", or the made-up "commuter", "leisure"
            or "flat". None is "counts" if the case has hourly ones, and else "commuter".
        share_round_trips: Whether trips that end where they began are shared among that
            station's other trips. If not, they are left out.

    Returns:
        A new case, which remembers the codes. Its `notes` account for every trip.

    Raises:
        InputError: The matrix cannot be read, or a code with trips has no station.
    """
    path = Path(source).expanduser()
    matrix = read_matrix(_chosen_sheet(sheets_at(path), sheet, path.name))
    tables = sheets_at(Path(code_table).expanduser()) if code_table else []
    matches = match_codes(case, matrix.trips_by_code, codes or {}, tables)
    return with_matrix(case, matrix, matches, rows, profile, share_round_trips=share_round_trips)


def scale_journeys(case: Case, total: float) -> Case:
    """Scale a case's journeys to a day's total, keeping their stations and times.

    Args:
        case: A case with journeys, such as the estimate of a GTFS import.
        total: The trips in the day.

    Returns:
        A new case. Journeys that were estimates are still marked so.

    Raises:
        InputError: The case has no journeys, or the total is not a positive number.
    """
    if not 0 < total <= LARGEST_COUNT:
        remedy = f"Give a number above 0, up to {LARGEST_COUNT:,}."
        raise InputError([Problem(f"A day cannot have {total:g} trips.", remedy)])
    if not (before := sum(row.passengers for row in case.journeys)):
        remedy = "Load a station-by-station matrix, or import a GTFS feed for an estimate."
        raise InputError([Problem("The case has no journeys to scale.", remedy)])
    journeys = [
        row.model_copy(update={"passengers": float(f"{row.passengers * total / before:.8g}")})
        for row in case.journeys
    ]
    note = _SCALED.sub("", case.settings.note)
    if not _PROVENANCE.search(note):
        note = f"{note} Journeys: the case's own {counted(before, 'trip')}.".strip()
    words = {"note": f"{note} Scaled to {counted(total, 'trip')}."}
    return replace(case, journeys=journeys, settings=case.settings.model_copy(update=words))


def with_matrix(
    case: Case,
    matrix: Matrix,
    matches: Matches,
    rows: Rows | None,
    profile: str | None,
    *,
    share_round_trips: bool,
) -> Case:
    """As `load_journeys`, for a matrix that is read and matched already."""
    if problems := _open_questions(case, matrix, matches, rows):
        raise InputError(problems)
    hours = profile_named(case, profile)
    trips, notes = _between_stations(matrix, matches, rows)
    notes += _settle_round_trips(trips, is_shared=share_round_trips)
    if not trips:
        cause = "It has no trips between two of the case's stations."
        raise refusal(matrix.source, cause, "Check the sheet, and the stations of its codes.")
    journeys, more = spread(case, trips, hours)
    if absent := {row.station for row in case.timetable if row.stops}.difference(*trips):
        names = listed(sorted(case.station[station].label for station in absent))
        more.append(Problem(f"Trains stop at {names}, but nobody travels there.", "Check why."))
    more += _other_day(case, matrix)

    loaded = f"{sum(trips.values()):,.0f} of the {counted(matrix.trips.sum(), 'trip')}"
    words = f"{loaded} in {matrix.source} (rows are {rows}), spread by {PROFILES[hours.name]}."
    estimated = [entry for entry in case.settings.estimated if entry.split(".")[0] != "journeys"]
    settings = {
        "note": f"{_PROVENANCE.sub('', case.settings.note)} Journeys: {words}".strip(),
        "estimated": (*estimated, *(() if hours.name == "counts" else _TIMES)),
    }
    # Notes with this source are those of an earlier matrix.
    kept = [note for note in case.notes if note.source != "journeys"]
    fresh = [Problem(n.cause, n.remedy, "journeys") for n in (*notes, *more, *matrix.notes)]
    changed = case.settings.model_copy(update=settings)
    case = replace(case, settings=changed, journeys=journeys, notes=[*fresh, *kept])
    return remembering(case, matches.stations)


def _chosen_sheet(
    sheets: Sequence[Sheet | UnreadableSheet], name: str | None, file: str
) -> MatrixSheet:
    if not (found := matrices_in(sheets)):
        for sheet in sheets:
            if isinstance(sheet, UnreadableSheet):
                raise InputError(sheet.problems)
            sheet.head()  # Raises the cause, if the text is malformed.
        remedy = "Put the same stations along a row and down a column, with trips between them."
        raise refusal(file, "It holds no station-by-station matrix.", remedy)
    wanted = (name or "").casefold()
    fitting = [place for place in found if wanted == place.sheet.name.casefold()]
    fitting = fitting or [place for place in found if wanted in place.sheet.source.casefold()]
    if len(fitting) != 1:
        cause = f"No one sheet is called {quoted(name)}." if name else "It has several matrices."
        names = ", ".join(quoted(place.sheet.name) for place in found)
        raise refusal(file, cause, f"Choose a sheet: {names}.")
    return fitting[0]


def _open_questions(
    case: Case, matrix: Matrix, matches: Matches, rows: str | None
) -> list[Problem]:
    problems = []
    if rows not in ("origins", "destinations"):
        cause = "It is not stated which way the trips go."
        problems.append(Problem(cause, "Say whether the rows are origins or destinations."))
    for code, count in matrix.trips_by_code.items():
        if count and code not in matches.stations:
            remedy = "Match it to one, or leave it out."
            if likely := matches.suggested.get(code):
                remedy = f"Is it {case.station[likely].label} ({likely})? {remedy}"
            problems.append(Problem(f"The code {quoted(code)} has no station.", remedy, CODES))
    return problems


def _other_day(case: Case, matrix: Matrix) -> list[Problem]:
    """A note if the sheet is named for another kind of day than the timetable's."""
    named = re.findall("weekday|saturday|sunday", matrix.source.casefold())
    if not (named and (day := case.settings.service_day)):
        return []
    if {5: "saturday", 6: "sunday"}.get(day.weekday(), "weekday") in named:
        return []
    cause = f"The trips are a {named[-1].title()}'s, but the trains are those of {day:%A} {day}."
    return [Problem(cause, "Choose another sheet, or import that day's trains.")]


def _between_stations(
    matrix: Matrix, matches: Matches, rows: Rows | None
) -> tuple[dict[Pair, float], list[Problem]]:
    trips: dict[Pair, float] = defaultdict(float)
    left_out, notes = 0.0, []
    for row, counts in zip(matrix.rows, matrix.trips.tolist(), strict=True):
        for column, count in zip(matrix.columns, counts, strict=True):
            a, b = matches.stations.get(row), matches.stations.get(column)
            if a and b and count:
                trips[(a, b) if rows == "origins" else (b, a)] += count
            else:
                left_out += count
    stationless = {c: n for c, n in matrix.trips_by_code.items() if not matches.stations.get(c)}
    if ignored := [code for code, count in stationless.items() if count]:
        cause = f"Left out as chosen: {counted(left_out, 'trip')} to or from {listed(ignored)}."
        notes.append(Problem(cause, "Match the codes to stations to have them."))
    if idle := [code for code, count in stationless.items() if not count]:
        cause = f"These codes have no station and no trips: {listed(idle)}."
        notes.append(Problem(cause, "Nothing is lost."))
    pairs = [(a, b) for a, b in trips if a != b]
    if len(pairs) > 1 and not any((b, a) in trips for a, b in pairs):
        cause = "No pair of stations has trips in both directions."
        notes.append(Problem(cause, "If a cell counts both, share it between the two halves."))
    return dict(trips), notes


def _settle_round_trips(trips: dict[Pair, float], *, is_shared: bool) -> list[Problem]:
    """Take out the trips from a station to itself, which a journey cannot be."""
    round_trips = {a: trips.pop((a, b)) for a, b in list(trips) if a == b}
    leaving: dict[str, float] = defaultdict(float)
    for (origin, _), count in trips.items():
        leaving[origin] += count
    shared = {at: count for at, count in round_trips.items() if is_shared and at in leaving}
    for pair in trips:
        trips[pair] *= 1 + shared.get(pair[0], 0) / leaving[pair[0]]
    notes = []
    if shared:
        cause = f"In and out at one station: {counted(sum(shared.values()), 'trip')}."
        notes.append(Problem(cause, "They are shared among that station's other trips."))
    if dropped := sum(count for at, count in round_trips.items() if at not in shared):
        cause = f"In and out at one station: {counted(dropped, 'trip')}."
        notes.append(Problem(cause, "They are left out."))
    return notes
