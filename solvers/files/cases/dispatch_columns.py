"""The columns on tracks and sets, whose headings people also use for other things.

"Tracks" may hold "double", "depot" a depot's name, and "next" the next station. A file is never
refused for such a column: it is read without it, and a note says why.
"""

from collections.abc import Iterable
from dataclasses import replace

from solvers.files.schema.sheet_records import DISPATCH_COLUMNS
from solvers.files.tables.layout import Layout
from solvers.railway import Problem


def _unfit_columns(layout: Layout, errors: Iterable[Problem]) -> dict[str, Problem]:
    """The first error in each of a sheet's columns on tracks and sets, by the column's name."""
    if layout.sheet.is_own:
        return {}
    names = {
        layout.headings[at]: meaning.column.name
        for at, meaning in layout.meanings.items()
        if meaning.column.name in DISPATCH_COLUMNS.get(layout.record, ())
    }
    found: dict[str, Problem] = {}
    for error in errors:
        if error.source == layout.sheet.source and error.column in names:
            found.setdefault(names[error.column], error)
    return found


def leave_out(layout: Layout, errors: Iterable[Problem], notes: list[Problem]) -> Layout:
    """The layout without the columns on tracks and sets that have errors. Adds a note on each."""
    if not (unfit := _unfit_columns(layout, errors)):
        return layout
    notes.extend(
        replace(error, cause=f"{error.cause} The whole column is ignored.")
        for error in unfit.values()
    )
    kept = layout.without(unfit)
    return replace(kept, left_out=layout.left_out.union(layout.meanings.keys() - kept.meanings))
