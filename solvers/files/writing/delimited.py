"""Tables as CSV files."""

import csv
import io
from itertools import chain

from solvers.files.sheets.formulas import guarded
from solvers.files.writing.table import Table, text_rows


def csv_bytes(table: Table) -> bytes:
    """Write a table as a CSV file.

    Args:
        table: The headings and the rows.

    Returns:
        UTF-8 with the byte-order mark that spreadsheets need, and no text that they would run.
    """
    rows = list(text_rows(table))
    cells = set(chain.from_iterable(rows))
    if guards := {cell: safe for cell in cells if (safe := guarded(cell)) != cell}:
        rows = [[guards.get(cell, cell) for cell in row] for row in rows]
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode("utf-8-sig")
