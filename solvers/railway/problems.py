"""What is wrong with some input, where, and how to mend it."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True, slots=True)
class Problem:
    """One fault. `source` is a file, or a table's name for a case built in Python.

    In a file, `row` is the number that a spreadsheet shows; in Python, rows count from 1.
    """

    cause: str
    remedy: str
    source: str = ""
    row: int | None = None
    column: str = ""
    count: int = 1
    """How many faults it stands for, where a long list is cut short."""

    @property
    def where(self) -> str:
        """The place in words, such as "segments.csv, row 4, column to"."""
        row = f"row {self.row}" if self.row else ""
        column = f"column {self.column}" if self.column else ""
        return ", ".join(part for part in (self.source, row, column) if part)

    def __str__(self) -> str:
        prefix = f"{self.where}: " if self.where else ""
        return f"{prefix}{self.cause} {self.remedy}"


class InputError(ValueError):
    """Input that cannot be used, with every problem found in it."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def count_problems(problems: Iterable[Problem]) -> int:
    """The true number of faults, with those that a list only sums up."""
    return sum(problem.count for problem in problems)


def suggestion(typed: str, known: Iterable[str]) -> str:
    """A question offering the nearest known spelling, with a space after it; or nothing."""
    spellings = {name.casefold(): name for name in known}
    near = get_close_matches(typed.casefold(), spellings, n=1, cutoff=0.75)
    return f'Did you mean "{spellings[near[0]]}"? ' if near else ""
