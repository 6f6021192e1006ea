"""Results as tables to export, and files to download."""

from collections.abc import Iterable, Sequence
from io import BytesIO
from math import isinf

from flask import Response, send_file

from solvers.files.writing import Table


def download(content: bytes, name: str) -> Response:
    return send_file(BytesIO(content), as_attachment=True, download_name=name)


def result_table(headings: str, rows: Iterable[Sequence[object]]) -> Table:
    """`headings` are separated by spaces. Numbers stay numbers, and an unlimited one is blank."""

    def tidy(cell: object) -> str | float | None:
        if isinstance(cell, bool):
            return "yes" if cell else "no"
        if isinstance(cell, float):
            return None if isinf(cell) else round(cell, 4)
        return cell if cell is None or isinstance(cell, int) else str(cell)

    return Table(headings.split(), [list(map(tidy, row)) for row in rows])
