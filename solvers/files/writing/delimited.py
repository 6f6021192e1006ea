"""Tables as CSV files."""

import csv
import io
from functools import cache

from solvers.files.sheets.formulas import guarded
from solvers.files.writing.table import Table, text_rows


def csv_bytes(table: Table) -> bytes:
    """Write a table as a CSV file.

    Args:
        table: The headings and the rows.

    Returns:
        UTF-8 with the byte-order mark that spreadsheets need, and no text that they would run.
    """
    text = io.StringIO()
    guard = cache(guarded)
    csv.writer(text).writerows(map(guard, cells) for cells in text_rows(table))
    return text.getvalue().encode("utf-8-sig")
