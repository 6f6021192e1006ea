"""Matching a matrix's station codes to a case's stations."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from solvers.files.matrix.reading import code_key
from solvers.files.problem_log import quoted, refusal
from solvers.files.schema.vocabulary import key
from solvers.files.sheets.sheet import Sheet, UnreadableSheet
from solvers.railway import Case, InputError, Problem, Station
from solvers.railway.problems import suggestion

_LEAST_LIKENESS = 0.5
_MOST_COMPARISONS = 50_000


@dataclass(frozen=True)
class Matches:
    """What is known of each code."""

    stations: Mapping[str, str | None]
    """The station's id for each settled code. None leaves its trips out."""
    suggested: Mapping[str, str]
    """For some of the other codes, the likeliest station. It is never used unasked."""


def match_codes(
    case: Case,
    codes: Collection[str],
    chosen: Mapping[str, str | None],
    tables: Sequence[Sheet | UnreadableSheet] = (),
) -> Matches:
    """Match by the user's choice, then by tables of codes, then by what the case knows."""
    own = _directory(case)
    known: dict[str, str | None] = {**own}
    known |= dict.fromkeys(map(code_key, case.settings.ignored_codes))
    known |= {code_key(code): s.id for s in case.stations for code in s.matrix_codes}
    names: dict[str, str] = {}
    for table in tables:
        for code, text in _code_table(table, codes, own).items():
            if code_key(text) in own:
                known[code] = own[code_key(text)]
            else:
                names[code] = text
    for code, station in chosen.items():
        if code_key(code) not in map(code_key, codes):
            cause = f"The matrix has no code {quoted(code)}."
            raise InputError([Problem(cause, f"{suggestion(code, codes)}Check the spelling.")])
        if station and station not in case.station and code_key(station) not in own:
            cause = f"{quoted(code)} is matched to {quoted(station)}, which is no one station."
            raise InputError([Problem(cause, f"{suggestion(station, case.station)}Give an id.")])
        is_as_given = not station or station in case.station
        known[code_key(code)] = station or None if is_as_given else own[code_key(station or "")]
    stations = {code: known[code_key(code)] for code in codes if code_key(code) in known}
    unsettled = {code: names.get(code_key(code), code) for code in codes if code not in stations}
    free = [station for station in case.stations if station.id not in stations.values()]
    return Matches(stations, _suggestions(unsettled, free))


def remembering(case: Case, matched: Mapping[str, str | None]) -> Case:
    """The case with those matches in its tables, in place of earlier ones for the same codes."""
    own, settled = _directory(case), set(map(code_key, matched))

    def codes_of(station: str | None, earlier: Iterable[str]) -> tuple[str, ...]:
        new = [code for code, to in matched.items() if to == station]
        kept = [code for code in earlier if code_key(code) not in settled]
        return (*kept, *(code for code in new if not station or own.get(code_key(code)) != station))

    ignored = codes_of(None, case.settings.ignored_codes)
    return replace(
        case,
        settings=case.settings.model_copy(update={"ignored_codes": ignored}),
        stations=[
            s.model_copy(update={"matrix_codes": codes_of(s.id, s.matrix_codes)})
            for s in case.stations
        ],
    )


def _directory(case: Case) -> dict[str, str]:
    """Stations by id, GTFS stop or name, in that order, where that tells one from all others."""
    found: dict[str, str] = {}
    for spellings in (
        [(name, s.id) for s in case.stations for name in s.name.split("|")],
        [(stop, s.id) for s in case.stations for stop in s.gtfs_stops],
        [(s.id, s.id) for s in case.stations],
    ):
        bearers = defaultdict(set)
        for text, station in spellings:
            bearers[code_key(text)].add(station)
        found |= {text: min(ids) for text, ids in bearers.items() if text and len(ids) == 1}
    return found


def _code_table(
    sheet: Sheet | UnreadableSheet, codes: Iterable[str], stations: Collection[str]
) -> dict[str, str]:
    """The station given for each code. The columns are known by what they hold."""
    if isinstance(sheet, UnreadableSheet):
        raise InputError(sheet.problems)
    wanted, lines = set(map(code_key, codes)), list(sheet.lines())
    columns: dict[int, set[str]] = defaultdict(set)
    for _, cells in lines:
        for at, cell in enumerate(cells):
            columns[at].add(code_key(cell))
    code_at = max(columns, key=lambda at: len(wanted & columns[at]), default=0)
    others = [at for at in columns if at != code_at]
    if not others or not wanted & columns[code_at]:
        cause = "It is neither a matrix nor a table of the matrix's codes."
        raise refusal(sheet.source, cause, "Give a column of codes and one of stations' ids.")
    station_at = max(others, key=lambda at: len(columns[at].intersection(stations)))
    found: dict[str, str] = {}
    for number, cells in lines:
        if cells[max(code_at, station_at) :] and cells[station_at]:
            code, text = code_key(cells[code_at]), cells[station_at]
            if code in wanted and found.setdefault(code, text) != text:
                cause = f"An earlier row gives {quoted(cells[code_at])} another station."
                raise refusal(sheet.source, cause, "Keep one row for each code.", number)
    return found


def _suggestions(texts: Mapping[str, str], stations: Sequence[Station]) -> dict[str, str]:
    """A different station for each code, the best likenesses first. A tie gives none."""
    if len(texts) * len(stations) > _MOST_COMPARISONS:
        return {}
    scores = {code: {s.id: _likeness(text, s) for s in stations} for code, text in texts.items()}
    found: dict[str, str] = {}
    for code in sorted(scores, key=lambda code: -max(scores[code].values(), default=0)):
        free = {to: score for to, score in scores[code].items() if to not in found.values()}
        best = max([_LEAST_LIKENESS, *free.values()])
        if len(likeliest := [to for to, score in free.items() if score == best]) == 1:
            found[code] = likeliest[0]
    return found


def _likeness(text: str, station: Station) -> float:
    """From 0 to 1: how well a code abbreviates the station, or a name resembles its own."""
    code, name = key(text), key(station.label)
    initials = "".join(word[0] for word in re.findall(r"\w+", station.label.casefold()))
    if not code:
        return 0
    if len(code) > len("code"):
        return max(SequenceMatcher(None, code, name).ratio(), 0.9 if code in name else 0)
    if code == initials:
        return 0.9
    if name.startswith(code):
        return 0.8
    if initials.startswith(code):
        return 0.7
    return 0.6 if re.match(".*?".join(map(re.escape, code)), name) else 0
