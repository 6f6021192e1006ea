"""The questions about an uploaded matrix of journeys, and what it would become."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from dash import html
from dash.development.base_component import Component

from dashboard.components.actions import action
from dashboard.components.widgets import button, problem_list
from dashboard.wording import journey
from dashboard.workspaces.data.list_box import list_box
from dashboard.workspaces.data.matrix import MatrixUpload
from solvers.files import CODES, Matches, Matrix, MatrixSheet, profiles_for
from solvers.railway import Case, InputError, Problem
from solvers.words import counted

_ROWS_SHOWN = 2
_COLUMNS_SHOWN = 9
_MORE_DECIMALS = re.compile(r"(?<=\.\d)\d{3,}$")
_BUSIEST_SHOWN = 3
# Each box lists every station, so a national network gets only a few boxes at a time.
_MOST_OPTIONS = 5_000
_ROWS = [
    ("", "choose"),
    ("origins", "origins: where people enter"),
    ("destinations", "destinations: where people leave"),
]
_ROUND_TRIPS = [("share", "share among its other trips"), ("leave", "leave out")]


def options(upload: MatrixUpload) -> list[Component]:
    def field(label: str, name: str, entries: Iterable[tuple[str, str]], chosen: str) -> html.Label:
        act = action("upload.setMatrix", name)
        return html.Label([label, list_box(label, entries, chosen, act)])

    chosen, profiles = upload.choices, profiles_for(upload.base)
    sheets = [(place.sheet.source, place.sheet.name) for place in upload.places]
    fields = [
        field("Sheet", "sheet", sheets, upload.place.sheet.source),
        field("The rows are", "rows", _ROWS, chosen.rows),
        field("In and out at one station", "roundTrips", _ROUND_TRIPS, chosen.round_trips),
        field("Spread by", "profile", profiles.items(), chosen.profile or next(iter(profiles))),
    ]
    words = f"This is a matrix of trips. It replaces the journeys of {upload.base.settings.name}. "
    other = button(
        "It is something else", action("upload.set", "open", None), className="link anchor"
    )
    parts = [
        html.P([words, other]),
        _corner(upload.place),
        html.Div(fields, className="row fields"),
    ]
    try:
        return [*parts, *_codes(upload.base, *upload.matched(), upload.choices.codes)]
    except InputError:
        return parts  # The verdict has the cause.


def verdict(outcome: Case | Sequence[Problem]) -> list[Component]:
    if not isinstance(outcome, Case):
        # The boxes beside it have each code's suggestion already.
        problems = [problem for problem in outcome if problem.source != CODES]
        if unmatched := len(outcome) - len(problems):
            remedy = "Choose their stations, or add a table of codes and stations."
            problems.append(Problem(f"{counted(unmatched, 'code')} to match.", remedy))
        return [problem_list("To settle first", problems)]
    trips: Counter[tuple[str, str]] = Counter()
    for row in outcome.journeys:
        trips.update({(row.origin, row.destination): row.passengers})
    busiest = [
        html.Li(f"{journey(outcome, *pair)}: {count:,.0f}")
        for pair, count in trips.most_common(_BUSIEST_SHOWN)
    ]
    parts: list[Component] = [
        html.H3(f"{counted(trips.total(), 'trip')} in the day"),
        html.P(outcome.settings.note.rpartition("Journeys: ")[2]),
        html.B("The busiest journeys"),
        html.Ul(busiest, className="busiest"),
    ]
    if notes := [note for note in outcome.notes if note.source == "journeys"]:
        parts.append(html.Div(problem_list(counted(len(notes), "note"), notes), className="notes"))
    return parts


def _corner(place: MatrixSheet) -> html.Div:
    """The sheet's top left, whose titles often say which way the trips go."""
    head = place.sheet.head()
    header = [number for number, _ in head].index(place.header_row)
    lines = head[max(0, header - _ROWS_SHOWN) : header + _ROWS_SHOWN + 1]
    rows = [
        html.Tr([html.Td(_MORE_DECIMALS.sub("…", cell)) for cell in cells[:_COLUMNS_SHOWN]])
        for _, cells in lines
    ]
    return html.Div(html.Table(html.Tbody(rows), className="plain"), className="sample corner")


def _codes(base: Case, matrix: Matrix, matches: Matches, chosen: Iterable[str]) -> list[Component]:
    codes = [code for code, count in matrix.trips_by_code.items() if count]
    unsettled = [code for code in codes if code not in matches.stations]
    shown = list(dict.fromkeys([*unsettled, *(code for code in chosen if code in codes), *codes]))
    shown = shown[: max(1, _MOST_OPTIONS // max(1, len(base.stations)))]
    # An id could be any text, so a prefix tells it from the two other answers.
    stations = sorted(((f"={s.id}", s.label) for s in base.stations), key=lambda entry: entry[1])

    def box(code: str) -> html.Label:
        entries, value = [("out", "leave its trips out"), *stations], ""
        if code in matches.stations:
            value = f"={matches.stations[code]}" if matches.stations[code] else "out"
        elif likely := matches.suggested.get(code):
            entries.insert(0, ("", f"{base.station[likely].label}?"))
        else:
            entries.insert(0, ("", "choose"))
        select = list_box(f"Station of {code}", entries, value, action("upload.match", code))
        return html.Label([html.B(code, title=code), select])

    state = f"{len(codes) - len(unsettled)} of {len(codes)} matched. The case will remember them."
    tools: list[Component] = [button("Add a table of codes", action("upload.choose"))]
    if suggested := {code: matches.suggested[code] for code in shown if code in matches.suggested}:
        take = action("upload.matchAll", suggested)
        tools.append(button(f"Take {counted(len(suggested), 'suggestion')}", take))
        tools.append(html.Small("They come from spelling alone: check each."))
    return [
        html.Details(
            [
                html.Summary([html.B("Station codes"), html.Small(state)]),
                html.Div(tools, className="row"),
                html.Div([box(code) for code in codes if code in shown], className="codes"),
            ],
            open=bool(unsettled or chosen),
        )
    ]
