"""A case with edits that are not saved yet.

The page keeps the edits as a short list, and the server replays them on the case's tables as text.
The result goes through the same reader as a file, so it is checked in the same way.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, TypedDict

from pydantic import Field

from dashboard.components.positions import locate
from dashboard.state import CaseRequest, Request
from dashboard.workspaces.data.text_tables import grids_of, redirect
from dashboard.workspaces.data.track_edits import join_stations, remove_link, with_new_routes
from solvers.files import great_circle_km, read_case
from solvers.files.writing import sheet_of
from solvers.railway import Case, Problem, without_cycle_collection

FIRST_ROW = 2
"""The number of a table's first row of data, as in a spreadsheet."""


class SetCells(Request):
    table: str
    keys: list[str] = Field(alias="set")
    column: str
    text: str


class DeleteRows(Request):
    table: str
    keys: list[str] = Field(alias="delete")


class MapPosition(Request):
    x: float
    y: float


class AddRow(Request):
    table: str
    key: str = Field(alias="add")
    cells: dict[str, str]
    after: str | None = None
    at: MapPosition | None = None
    """Where a station was drawn."""


class RemoveLink(Request):
    """Unlike deleting its row, this finds other routes for the trains that use the segment."""

    table: Literal["segments"]
    segment: str = Field(alias="removeLink")


class JoinStations(Request):
    table: Literal["stations"]
    join: tuple[str, str]
    """The station that stays, and the one that becomes part of it."""


Edit = SetCells | DeleteRows | AddRow | RemoveLink | JoinStations


class DraftRequest(CaseRequest):
    version: str
    edits: tuple[Edit, ...] = ()


class CellPlace(TypedDict):
    table: str
    key: str
    column: str | None


class Draft:
    def __init__(self, case: Case, edits: Iterable[Edit]) -> None:
        self.base, self.edits = case, list(edits)
        self.grids = grids_of(case)
        self._rerouted: set[str] = set()
        for edit in self.edits:
            self._apply(edit)

    @without_cycle_collection()
    def case(self) -> Case:
        """The edited case. Raises `InputError`, naming tables, rows and columns."""
        if not self.edits:
            return self.base
        sheets = [sheet_of(name, grid.table) for name, grid in self.grids.items()]
        case = read_case(sheets, self.base.settings.name)
        if self._rerouted:
            case = with_new_routes(case, self.base, self._rerouted)
        # Notes on the files that it came from still hold; those on the draft are passing.
        return replace(case, notes=self.base.notes)

    def cell_of(self, problem: Problem) -> CellPlace | None:
        """The table, row key and column that a problem is about, if it is about a row."""
        keys = list(self.grids[problem.source].rows) if problem.source in self.grids else []
        index = (problem.row or 0) - FIRST_ROW
        if not 0 <= index < len(keys):
            return None
        return {"table": problem.source, "key": keys[index], "column": problem.column}

    def _apply(self, edit: Edit) -> None:
        rows = self.grids[edit.table].rows
        match edit:
            case SetCells(keys=keys, column=column, text=text):
                if column == "id" and len(keys) == 1 and keys[0] in rows:
                    self._follow_renaming(edit.table, rows[keys[0]].get("id", ""), text.strip())
                rows.update({key: {**rows[key], column: text} for key in keys if key in rows})
            case DeleteRows(keys=keys):
                for key in keys:
                    rows.pop(key, None)
            case RemoveLink(segment=segment):
                self._rerouted |= remove_link(self.grids, segment)
            case JoinStations(join=(kept, gone)):
                join_stations(self.grids, kept, gone)
            case AddRow(key=key, cells=cells, after=after):
                keys = list(rows)
                following = keys[keys.index(after) + 1 :] if after in rows else []
                typed = {name: text for name, text in cells.items() if text}
                rows[key] = self._from_map(edit) | typed
                for later in following:
                    rows[later] = rows.pop(later)

    def _follow_renaming(self, table: str, old: str, new: str) -> None:
        """Let other tables follow a row whose id changes, unless that would merge two rows."""
        ids = [row.get("id") for row in self.grids[table].rows.values()]
        if old and new and new not in ids and ids.count(old) == 1:
            redirect(self.grids, table, old, new)

    def _from_map(self, edit: AddRow) -> dict[str, str]:
        """What follows from where a row was drawn: a station's position, a segment's length."""
        if edit.at:
            found = locate(self.base, edit.at.x, edit.at.y)
            return {name: f"{value:.5f}" for name, value in found.items()}
        if edit.table != "segments":
            return {}
        stations = {row.get("id"): row for row in self.grids["stations"].rows.values()}
        try:
            a, b = (stations[edit.cells[end]] for end in ("from", "to"))
            km = great_circle_km(*((float(end["lat"]), float(end["lon"])) for end in (a, b)))
        except (KeyError, ValueError):
            return {}
        return {"length_km": f"{km:.1f}"}
