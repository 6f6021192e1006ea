"""Collects the problems in some input, so that all can be reported at once."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from solvers.railway import InputError, Problem, count_problems

# A fault in a whole column would otherwise bury every other.
MOST_PER_COLUMN = 50


@dataclass
class ProblemLog:
    """Errors stop a case from loading; notes go with it."""

    errors: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    unread: set[str] = field(default_factory=set)
    """Tables whose ids are not all known, so that references to them cannot be judged."""

    def give_up_on(self, table: str, problems: Iterable[Problem]) -> None:
        """Record why a table could not be read."""
        self.errors.extend(problems)
        self.unread.add(table)

    def error(self) -> InputError:
        """The errors as one exception, in the order of files and rows."""
        return InputError(sorted(abridged(self.errors), key=lambda p: (p.source, p.row or 0)))


def refusal(source: str, cause: str, remedy: str, row: int | None = None) -> InputError:
    """The error for a file that cannot be read any further."""
    return InputError([Problem(cause, remedy, source, row)])


def quoted(text: str) -> str:
    """A user's text within a message: in quotes, on one line, and not too long."""
    line = " ".join(text.split())
    return f'"{line}"' if len(line) <= 60 else f'"{line[:57]}..."'


def abridged(problems: Iterable[Problem]) -> Iterator[Problem]:
    """The first problems of each column, and how many more it has."""
    by_column = defaultdict(list)
    for problem in dict.fromkeys(problems):
        by_column[problem.source, problem.column].append(problem)
    for (source, column), alike in by_column.items():
        yield from alike[:MOST_PER_COLUMN]
        if rest := alike[MOST_PER_COLUMN:]:
            cause = f"From here on there are {count_problems(rest):,} more problems."
            remedy = "Mend those above, and load again."
            yield Problem(cause, remedy, source, rest[0].row, column, count_problems(rest))
