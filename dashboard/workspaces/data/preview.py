"""What an upload would become, with the means to correct how it is read."""

from collections.abc import Iterable, Sequence
from datetime import date

from dash import html
from dash.development.base_component import Component

from dashboard.components.actions import action
from dashboard.components.widgets import button, icon_button, problem_list
from dashboard.workspaces.data import matrix_preview
from dashboard.workspaces.data.list_box import list_box
from dashboard.workspaces.data.table_fields import day_fields, offer_of_stations
from dashboard.workspaces.data.uploads import AS_HEADED, Upload, UploadRequest, Uploads
from dashboard.workspaces.data.zone_field import zone_field
from solvers.files import (
    PRINTED_FORMS,
    RECORDS,
    Layout,
    Line,
    Sheet,
    UnlistedStationsError,
    columns_of,
    count_columns,
    gtfs,
    has_zones,
    suggested_year,
)
from solvers.railway import Case, InputError, Problem, count_problems, format_clock, table_counts
from solvers.words import counted

_ROWS_SHOWN = 4
_MOST_COLUMNS = 40
_MOST_SHEETS = 40
_MOST_DAYS = 800
_NOUNS = {
    "timetable": "calls",
    "costs": "cost rules",
    "ridership": "passenger counts",
    "journeys": "rows of journeys",
}
_FIRST_YEAR = 1970
_HOURS = range(1, 31)


def preview(uploads: Uploads, asked: UploadRequest) -> html.Div:
    options: list[Component] = []
    outcome: Case | Sequence[Problem]
    matrix = None
    unlisted: Sequence[str] = ()
    try:
        upload = uploads.get(asked.token)
        if upload.feed:
            options = _feed_options(upload.feed, asked)
        elif matrix := uploads.matrix(asked):
            options = matrix_preview.options(matrix)
        outcome = uploads.read(asked)
    except InputError as error:
        outcome = error.problems
        unlisted = error.stations if isinstance(error, UnlistedStationsError) else ()
    if not options:
        options = _sheet_options(uploads, asked, () if isinstance(outcome, Case) else outcome)

    is_sound = isinstance(outcome, Case)
    accept = "Load these journeys" if matrix else "Open this case"
    verdict = matrix_preview.verdict if matrix else _verdict
    actions = [
        button(accept, action("upload.accept"), className="primary", disabled=not is_sound),
        button("Add or replace files", action("upload.choose")),
        button("Cancel", action("upload.cancel")),
    ]
    title = html.Div(
        [html.H3("Import"), icon_button("cross", "Cancel the import", action("upload.cancel"))]
    )
    body = [
        html.Div(options, className="options"),
        html.Div(
            [*offer_of_stations(unlisted), *verdict(outcome)], className="verdict", tabIndex="0"
        ),
    ]
    # React leaves a list box as the user set it, so each answer gets a new id and new boxes.
    return html.Div(
        [title, html.Div(body, className="body"), html.Div(actions, className="row")],
        id=f"preview-{asked.step}",
        role="dialog",
        **{"aria-label": "Import"},  # type: ignore[arg-type]
    )


def _verdict(outcome: Case | Sequence[Problem]) -> list[Component]:
    if not isinstance(outcome, Case):
        title = f"{counted(count_problems(outcome), 'problem')} to mend first"
        return [problem_list(title, outcome)]
    counts = [
        html.Li([html.B(f"{count:,}"), f" {_NOUNS.get(table, table.replace('_', ' '))}"])
        for table, count in table_counts(outcome).items()
        if count
    ]
    parts = [html.H3(outcome.settings.name), html.Ul(counts, className="counts")]
    parts.append(html.P(outcome.settings.note))
    if notes := outcome.warnings:
        title = counted(count_problems(notes), "note")
        parts.append(html.Div(problem_list(title, notes), className="notes"))
    return parts


def _feed_options(feed: gtfs.Feed, asked: UploadRequest) -> list[Component]:
    days = sorted(sorted(feed.days, key=lambda day: abs(day - feed.busy_day))[:_MOST_DAYS])
    listed = [(d.isoformat(), f"{d:%a %Y-%m-%d} · {counted(feed.days[d], 'train')}") for d in days]
    hours = [(str(60 * hour), format_clock(60 * hour)) for hour in _HOURS]

    def field(label: str, name: str, options: list[tuple[str, str]], chosen: str) -> html.Label:
        return html.Label([label, list_box(label, options, chosen, action("upload.set", name))])

    fields = [
        field("Service day", "day", listed, (asked.day or feed.busy_day).isoformat()),
        field(
            "From",
            "start",
            [("", "the first train"), *hours],
            f"{asked.start:g}" if asked.start else "",
        ),
        field(
            "Until", "end", [("", "the last train"), *hours], f"{asked.end:g}" if asked.end else ""
        ),
    ]
    words = "This is a GTFS feed. The case holds the trains of one day, or of some hours of it."
    return [html.P(words), html.Div(fields, className="row fields")]


def _sheet_options(
    uploads: Uploads, asked: UploadRequest, problems: Sequence[Problem]
) -> list[Component]:
    try:
        upload: Upload = uploads.get(asked.token)
        if gtfs.is_feed(upload.sheets):
            return []
        layouts, printed = upload.layouts(asked), upload.printed(asked)
        sheets = [(s, s.head()) for s in upload.sheets[:_MOST_SHEETS] if isinstance(s, Sheet)]
        counts = [layout for table, layout in layouts.values() if table == "ridership"]
        yearless = [layout.sheet.source for layout in counts if count_columns(layout).lacks_year]
        zoned = [layout.sheet.source for layout in counts if has_zones(layout)]
        timetables = (layout for table, layout in layouts.values() if table == "timetable")
        days = day_fields(timetables, printed, asked.day)
    except InputError:
        return []  # The verdict has the cause.
    forms = {found.grid.sheet.source: found.form for found in printed}
    # A sheet that cannot be read in the form chosen for it keeps that choice.
    forms |= {source: c.table for source, c in asked.sheets.items() if c.table in PRINTED_FORMS}
    flagged = {problem.source for problem in problems} | set(asked.sheets)
    use = [("", "start a new case"), ("yes", "replace those tables in a copy of the open case")]
    chosen = "yes" if asked.keeping else ""
    return [
        html.Label(
            ["These files ", list_box("Use of the files", use, chosen, action("upload.keep"))]
        ),
        *(_year_field(source, asked) for source in yearless[:1]),
        *(zone_field(source, asked.zone) for source in zoned[:1]),
        *days,
        *(
            _sheet(s, head, layouts.get(s.source, (forms.get(s.source, ""), None)), flagged)
            for s, head in sheets
            if head
        ),
    ]


def _year_field(source: str, asked: UploadRequest) -> html.Div:
    years = [(str(year), str(year)) for year in range(date.today().year + 1, _FIRST_YEAR - 1, -1)]
    if hint := suggested_year(source):
        others = (option for option in years if option[0] != str(hint))
        years = [(str(hint), f"{hint}, as in the file's name"), *others]
    chosen = str(asked.year or "")
    box = list_box("Year", [("", "choose the year"), *years], chosen, action("upload.set", "year"))
    question = html.Span(
        [html.B("Year: "), f"the dates in {source} have none. Which do they start in?"]
    )
    return html.Div(html.Label([question, box]), className="row fields")


def _sheet(
    sheet: Sheet, head: Sequence[Line], found: tuple[str, Layout | None], flagged: set[str]
) -> html.Details:
    table, layout = found
    header_row = layout.header_row if layout else head[0][0]
    lines = [cells for number, cells in head if number >= header_row][: _ROWS_SHOWN + 1]
    width = min(max(map(len, lines), default=0), _MOST_COLUMNS)

    def sheet_box(
        label: str, options: Iterable[tuple[str, str]], chosen: str, what: object
    ) -> html.Select:
        return list_box(
            f"{label} of {sheet.source}",
            options,
            chosen,
            action("upload.read", sheet.source, table, what),
        )

    tables = {
        "": "not used",
        **{name: name.replace("_", " ") for name in RECORDS},
        **{form: f"a printed timetable, {words}" for form, words in PRINTED_FORMS.items()},
    }
    choices = [html.Label(["Read as ", sheet_box("Table", tables.items(), table, "table")])]
    rows = [html.Tr([html.Td(cell) for cell in cells[:width]]) for cells in lines]
    if layout:
        numbers = [(str(number), f"row {number}") for number, _ in head]
        choices.append(
            html.Label(["Headings in ", sheet_box("Header", numbers, str(header_row), "header")])
        )
        columns = columns_of(layout.record).values()
        names = [
            ("", "not used"),
            *((c.name, f"{c.name} *" if c.required else c.name) for c in columns),
        ]
        used = {at: name for name, at in layout.positions.items()}
        if table == "ridership" and "passengers" not in layout.positions:
            names.append((AS_HEADED, "counts"))
            counts = count_columns(layout)
            used = (
                dict.fromkeys(counts.date, "date") | dict.fromkeys(counts.counts, AS_HEADED) | used
            )
        boxes = (sheet_box(f"Column {at + 1}", names, used.get(at, ""), at) for at in range(width))
        rows.insert(0, html.Tr([html.Th(box) for box in boxes]))

    state = f"read as {tables[table]}" if table else "not used"
    return html.Details(
        [
            html.Summary([html.B(sheet.source), html.Small(state)]),
            html.Div(choices, className="row"),
            html.Div(
                html.Table(html.Tbody(rows), className="plain"), className="sample", tabIndex="0"
            ),
        ],
        open=sheet.source in flagged or not layout or bool(layout.spare),
    )
