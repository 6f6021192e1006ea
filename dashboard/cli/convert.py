"""`turnout import`."""

import sys
from argparse import Namespace
from pathlib import Path

from dashboard.cli.check import describe
from solvers.files import load_case, load_gtfs, save_case
from solvers.railway import Case, InputError, Problem, without_cycle_collection


@without_cycle_collection()
def run(arguments: Namespace) -> None:
    out = Path(arguments.out)
    refuse_overwriting(Path(arguments.source), out)
    choice = {"day": arguments.date, "start": arguments.start, "end": arguments.end}
    if arguments.start is not None or arguments.end is not None:
        case = load_gtfs(arguments.source, **choice, progress=_Progress())
    else:
        case = load_case(
            arguments.source,
            year=arguments.year,
            time_zone=arguments.time_zone,
            day=arguments.date,
            add_stations=arguments.add_stations,
            progress=_Progress(),
        )
    write_case(case, out, as_json=arguments.json)


def refuse_overwriting(source: Path, out: Path) -> None:
    if source.exists() and out.exists() and source.samefile(out):
        cause = "The case would be written over its own source."
        raise InputError([Problem(cause, "Choose another place for it.", str(out))])


def write_case(case: Case, out: Path, *, as_json: bool) -> None:
    """Save a case, and say what is in it."""
    save_case(case, out)
    describe(case, as_json=as_json)
    print(f"Written to {out}. Open it with: turnout serve {out}", file=sys.stderr)


class _Progress:
    """Tells each stage of the work, and each quarter of it, on standard error."""

    def __init__(self) -> None:
        self._told: tuple[int, str] | None = None

    def __call__(self, share: float, words: str) -> None:
        if self._told != (now := (int(4 * share), words)):
            self._told = now
            print(f"{share:4.0%}  {words}", file=sys.stderr, flush=True)
