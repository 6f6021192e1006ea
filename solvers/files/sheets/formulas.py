"""Keeping text apart from formulas, and from the errors that formulas leave."""

import re

_ERROR = r"#(?:N/A|NAME\?|(?:REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!)"
_IS_ERROR = re.compile(_ERROR)
# Text that has apostrophes of its own in front gets one more, so that guarding can be undone.
_NEEDS_GUARD = re.compile(rf"'*(?:[=+\-@\t\r]|{_ERROR}\Z)")
_NEGATIVE_NUMBER = re.compile(r"-(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:e[+-][0-9]+)?")
_MARKED = re.compile(rf"'[=+\-@]|{_ERROR}")


class FormulaFailure(str):
    """The error that a formula shows, as opposed to text that is spelt the same."""


Failures = dict[tuple[int, int], FormulaFailure]
"""The errors of a sheet, by row and column counted from 0."""

UNCALCULATED = FormulaFailure("#UNCALCULATED!")


def guarded(text: str) -> str:
    """Text as a CSV cell that no spreadsheet evaluates."""
    is_at_risk = _NEEDS_GUARD.match(text) and not _NEGATIVE_NUMBER.fullmatch(text)
    return f"'{text}" if is_at_risk else text


def unguarded(cell: str) -> str:
    """What a trimmed CSV cell stands for."""
    if cell.startswith("'") and _NEEDS_GUARD.match(cell):
        return cell[1:]
    return FormulaFailure(cell) if _IS_ERROR.fullmatch(cell) else cell


def has_guards_or_errors(text: str) -> bool:
    """Whether `unguarded` could change any cell of a file."""
    return ("'" in text or "#" in text) and _MARKED.search(text) is not None
