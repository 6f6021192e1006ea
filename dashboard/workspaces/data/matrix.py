"""An uploaded matrix of journeys, read onto the open case with the user's choices."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from pydantic import Field

from dashboard.state import Request
from solvers.files import (
    Matches,
    Matrix,
    MatrixSheet,
    Sheet,
    UnreadableSheet,
    match_codes,
    matrices_in,
    read_matrix,
    with_matrix,
)
from solvers.railway import Case


class MatrixChoices(Request):
    sheet: str = ""
    """The sheet's source. Blank is the first matrix."""
    rows: Literal["", "origins", "destinations"] = ""
    profile: str = ""
    round_trips: Literal["share", "leave"] = "share"
    codes: dict[str, str | None] = Field(default_factory=dict)
    """The station for each code. None leaves its trips out."""


@dataclass(frozen=True)
class MatrixUpload:
    base: Case
    sheets: list[Sheet | UnreadableSheet]
    choices: MatrixChoices

    @cached_property
    def places(self) -> list[MatrixSheet]:
        return matrices_in(self.sheets)

    @property
    def place(self) -> MatrixSheet:
        chosen = (place for place in self.places if place.sheet.source == self.choices.sheet)
        return next(chosen, self.places[0])

    def matched(self) -> tuple[Matrix, Matches]:
        """Other files than the matrices' own are tables of codes. Raises `InputError`."""
        matrix = read_matrix(self.place)
        files = {_file_of(place.sheet) for place in self.places}
        tables = [sheet for sheet in self.sheets if _file_of(sheet) not in files]
        codes = matrix.trips_by_code
        chosen = {code: to for code, to in self.choices.codes.items() if code in codes}
        return matrix, match_codes(self.base, codes, chosen, tables)

    def case(self) -> Case:
        """The open case with these journeys. Raises `InputError`."""
        chosen = self.choices
        return with_matrix(
            self.base,
            *self.matched(),
            chosen.rows or None,
            chosen.profile or None,
            share_round_trips=chosen.round_trips == "share",
        )


def _file_of(sheet: Sheet | UnreadableSheet) -> str:
    return sheet.source.partition(", sheet ")[0]
