"""Beside the grid: the list of tables, the state of the edits, and what is wrong."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from dashboard.components.actions import action, on_click
from dashboard.components.widgets import button, problem_list
from dashboard.workspaces.data.doubts import doubt_list
from dashboard.workspaces.data.draft import Draft
from solvers.railway import Case, Problem, count_problems
from solvers.words import counted


def table_list(draft: Draft) -> list[html.Button]:
    remarks = {entry.partition(".")[0]: "estimates" for entry in draft.base.settings.estimated}
    remarks |= {edit.table: "edited" for edit in draft.edits}

    def entry(name: str, rows: int) -> html.Button:
        remark = remarks.get(name, "")
        label = [name.replace("_", " "), html.Small(remark), html.Span(f"{rows:,}" if rows else "")]
        return button(
            label, action("editor.show", name), data_table=name, className="" if rows else "unused"
        )

    return [entry(name, len(grid.rows)) for name, grid in draft.grids.items()]


def status(
    draft: Draft, outcome: Case | Sequence[Problem], *, is_stored: bool, earlier: Sequence[object]
) -> list[Component]:
    """`outcome` is the edited case, or its problems. `earlier` are the saves to go back to."""
    origin = "Saved on this computer." if is_stored else "Saving an edit makes a copy of your own."
    parts: list[Component] = [html.H3(draft.base.settings.name)]
    if draft.edits:
        save = button(
            "Save" if is_stored else "Save as my own case",
            action("editor.save"),
            className="primary",
            disabled=not isinstance(outcome, Case),
        )
        parts += [
            html.P(
                f"{counted(len(draft.edits), 'edit')} not saved. Other tabs use the saved case."
            ),
            html.Div([save, button("Discard", action("desk.reset"))], className="row"),
        ]
    else:
        actions = [button("Rename" if is_stored else "Copy", action("editor.rename"))]
        if earlier:
            actions.append(button("Earlier saves", action("editor.restore", earlier)))
        if is_stored:
            actions.append(button("Delete case", action("editor.deleteCase"), className="danger"))
        hint = html.P(f"Double-click a cell to edit it. {origin}")
        parts += [hint, html.Div(actions, className="row"), *_journeys(draft.base)]

    if not isinstance(outcome, Case):
        cells = [draft.cell_of(problem) for problem in outcome]
        jumps = [on_click(action("editor.jump", cell)) if cell else {} for cell in cells]
        return [
            *parts,
            problem_list(
                f"{counted(count_problems(outcome), 'problem')} to mend", outcome, "", jumps
            ),
        ]
    parts.append(html.P("No problems found.", className="sound"))
    parts += doubt_list(draft)
    if notes := outcome.warnings:
        title = counted(count_problems(notes), "note")
        parts.append(html.Div(problem_list(title, notes), className="notes"))
    return parts


def _journeys(case: Case) -> list[Component]:
    """The day's trips, and the ways to bring in the railway's own."""
    if not case.trains:
        return []
    trips = sum(row.passengers for row in case.journeys)
    actions = [button("Load a matrix", action("upload.choose"), title="Trips, station by station")]
    if trips:
        actions.append(button("Scale to a daily total", action("editor.scale", round(trips))))
    words = f"{counted(trips, 'trip')} in the day." if trips else "No journeys are known."
    return [html.P(words, id="daily-trips"), html.Div(actions, className="row")]
