"""The `turnout` command. Each subcommand's module is imported only when it runs."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from dashboard.cli.arguments import parse

BAD_INPUT = 2
_MOST_PROBLEMS = 50


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parse(sys.argv[1:] if argv is None else argv)
    from solvers.railway import InputError

    # A console that lacks some station's letters should show a stand-in, not a traceback.
    getattr(sys.stdout, "reconfigure", lambda **_: None)(errors="replace")
    try:
        import_module(f"dashboard.cli.{arguments.module}").run(arguments)
        sys.stdout.flush()
    except InputError as error:
        complain(error.problems)
        for hint in getattr(error, "__notes__", ()):
            print(hint, file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def complain(problems: Sequence[object], kind: str = "error") -> None:
    """Write problems to standard error, which keeps standard output for the result."""
    from solvers.railway import Problem

    for problem in problems[:_MOST_PROBLEMS]:
        print(f"{kind}: {problem}", file=sys.stderr)
    counts = [problem.count if isinstance(problem, Problem) else 1 for problem in problems]
    if rest := sum(counts[_MOST_PROBLEMS:]):
        print(f"{kind}: and {rest:,} more, {sum(counts):,} in all.", file=sys.stderr)
