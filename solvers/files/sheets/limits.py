"""How much input is read. Each limit is far above a national railway's data."""

from solvers.files.problem_log import refusal

MOST_BYTES = 2 * 1024**3
MOST_FILES = 10_000
MOST_ROWS = 20_000_000
# A worksheet is held as a full rectangle, however few of its cells are filled.
MOST_SHEET_CELLS = 50_000_000
# Beyond this many cells, a worksheet must have at least one in so many filled.
_MOST_SPARSE_CELLS, _MOST_CELLS_PER_FILLED = 2_000_000, 100
_DELETE_STRAYS = "Delete stray cells far from the table, or save it as CSV."


def check_size(source: str, *, size: int, files: int = 1) -> None:
    """Refuse a folder or an archive by its listing, before anything in it is read."""
    if size > MOST_BYTES:
        cause = f"It holds {size / 2**20:,.0f} MB; the limit is {MOST_BYTES / 2**20:,.0f} MB."
        raise refusal(source, cause, "Keep only the case's tables in it.")
    if files > MOST_FILES:
        cause = f"It holds {files:,} files; the limit is {MOST_FILES:,}."
        raise refusal(source, cause, "Keep only the case's tables in it.")


def check_rows(source: str, rows: int) -> None:
    """Refuse a text file by its count of lines, before they are split into cells."""
    if rows > MOST_ROWS:
        cause = f"It has {rows:,} rows; the limit is {MOST_ROWS:,}."
        raise refusal(source, cause, "Keep only the region or the period that you need.")


def check_area(source: str, rows: int, columns: int, filled: int) -> None:
    """Refuse a worksheet by the rectangle that its filled cells span."""
    if rows * columns > max(_MOST_SPARSE_CELLS, _MOST_CELLS_PER_FILLED * filled):
        cause = f"Its {filled:,} filled cells reach as far as row {rows:,} and column {columns:,}."
        raise refusal(source, cause, _DELETE_STRAYS)
    if rows * columns > MOST_SHEET_CELLS:
        cause = (
            f"Its cells span {rows:,} rows and {columns:,} columns; "
            f"the limit is {MOST_SHEET_CELLS:,} cells."
        )
        raise refusal(source, cause, _DELETE_STRAYS)
