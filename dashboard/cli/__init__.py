"""The `turnout` command. Each subcommand's module is imported only when it runs."""

import sys
from collections.abc import Sequence
from importlib import import_module

from dashboard.cli.arguments import parse
from dashboard.cli.interrupt import INTERRUPTED, run_interruptibly
from dashboard.cli.streams import guarded_streams, require_delivered

SOLVER_FAILED, BAD_INPUT = 1, 2
_MOST_PROBLEMS = 50


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and give its exit code. Without `argv`, it is the process's own."""
    if argv is None:
        return run_interruptibly(lambda: main(sys.argv[1:]))
    with guarded_streams():
        try:
            _run(argv)
        except KeyboardInterrupt:
            return INTERRUPTED
        except Exception as error:
            return _report(error)
    return 0


def _run(argv: Sequence[str]) -> None:
    try:
        arguments = parse(argv)
    except SystemExit:
        require_delivered()  # The help, or the version.
        raise
    import_module(f"dashboard.cli.{arguments.module}").run(arguments)
    require_delivered()


def _report(error: Exception) -> int:
    """Tell an error that has a remedy, and give its exit code. Any other is raised again."""
    from solvers.milp import SolverError
    from solvers.railway import InputError

    if isinstance(error, SolverError):
        complain([error])
        return SOLVER_FAILED
    if not isinstance(error, InputError):
        raise error
    complain(error.problems)
    for hint in getattr(error, "__notes__", ()):
        print(hint, file=sys.stderr)
    return BAD_INPUT


def complain(problems: Sequence[object], kind: str = "error") -> None:
    """Write problems to standard error, which keeps standard output for the result."""
    from solvers.railway import Problem

    for problem in problems[:_MOST_PROBLEMS]:
        print(f"{kind}: {problem}", file=sys.stderr)
    counts = [problem.count if isinstance(problem, Problem) else 1 for problem in problems]
    if rest := sum(counts[_MOST_PROBLEMS:]):
        print(f"{kind}: and {rest:,} more, {sum(counts):,} in all.", file=sys.stderr)
