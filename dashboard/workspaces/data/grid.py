"""The grid in which a table is edited."""

import dash_ag_grid

from dashboard.state import Json
from dashboard.workspaces.data.draft import FIRST_ROW, Draft
from solvers.files import RECORDS, columns_of

_WIDTH_PER_LETTER_PX = 7.5
_ROWS_MEASURED = 200


def grid() -> dash_ag_grid.AgGrid:
    """The functions that it names are in `assets/grid-functions.js`."""
    return dash_ag_grid.AgGrid(
        id="editor",
        defaultColDef={
            "editable": True,
            "cellDataType": False,
            "suppressMovable": True,
            "comparator": {"function": "naturalOrder"},
            "cellClassRules": {"faulty": "isFaulty(params)"},
        },
        getRowId="params.data.key",
        dashGridOptions={
            "rowHeight": 26,
            "headerHeight": 30,
            "animateRows": False,
            "stopEditingWhenCellsLoseFocus": True,
            "enterNavigatesVerticallyAfterEdit": True,
            "tooltipShowDelay": 400,
            "rowSelection": {"mode": "multiRow", "selectAll": "filtered"},
            "selectionColumnDef": {"pinned": "left", "width": 32},
            "localeText": {"noRowsToShow": "This table is empty. Add a row to start it."},
            "loading": False,
        },
        style={"height": "100%"},
    )


def rows(draft: Draft, table: str) -> list[Json]:
    """Fields are numbered, because the grid would take a dot in a heading for a path."""
    headings = draft.grids[table].headings
    return [
        {"key": key, "row": number}
        | {f"c{i}": row.get(name, "") for i, name in enumerate(headings)}
        for number, (key, row) in enumerate(draft.grids[table].rows.items(), FIRST_ROW)
    ]


def columns(draft: Draft, table: str) -> list[Json]:
    declared, estimated = columns_of(RECORDS[table]), draft.base.settings.estimated
    sample = list(draft.grids[table].rows.values())[:_ROWS_MEASURED]

    def describe(index: int, name: str) -> Json:
        column = declared.get(name)
        title = f"{name} *" if column and column.required else name
        if f"{table}.{name}" in estimated:
            title += " (estimated)"
        letters = max([len(title) + 2, *(len(row.get(name, "")) for row in sample)])
        definition: Json = {
            "field": f"c{index}",
            "context": {"table": table, "column": name},
            "headerName": title,
            "headerTooltip": column.meaning if column else None,
            "width": min(20 + round(_WIDTH_PER_LETTER_PX * max(letters, 6)), 280),
            "editable": (table, name) != ("settings", "key"),
        }
        if choices := column and (("yes", "no") if column.kind == "yes/no" else column.choices):
            choice = {"values": ["", *choices]}
            definition |= {"cellEditor": "agSelectCellEditor", "cellEditorParams": choice}
        return definition

    number = {
        "field": "row",
        "width": 58,
        "editable": False,
        "pinned": "left",
        "cellClass": "quiet",
    }
    return [number, *(describe(*entry) for entry in enumerate(draft.grids[table].headings))]
