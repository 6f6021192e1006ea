"""`turnout journeys`."""

from argparse import Namespace
from pathlib import Path

from dashboard.cli.convert import refuse_overwriting, write_case
from solvers.files import load_case, load_journeys, scale_journeys
from solvers.railway import InputError, Problem


def run(arguments: Namespace) -> None:
    if not arguments.matrix and arguments.total is None:
        raise InputError([Problem("There is nothing to load.", "Give --matrix or --total.")])
    if arguments.matrix and not arguments.rows:
        remedy = "Give --rows origins if rows are where people enter, or else --rows destinations."
        raise InputError([Problem("It is not stated which way the trips go.", remedy)])
    out = Path(arguments.out)
    for source in filter(None, (arguments.case, arguments.matrix, arguments.codes)):
        refuse_overwriting(Path(source), out)
    case = load_case(arguments.case)
    if arguments.matrix:
        case = load_journeys(
            case,
            arguments.matrix,
            rows=arguments.rows,
            sheet=arguments.sheet,
            codes=dict(arguments.match),
            code_table=arguments.codes,
            profile=arguments.profile,
            share_round_trips=not arguments.no_round_trips,
        )
    if arguments.total is not None:
        case = scale_journeys(case, arguments.total)
    write_case(case, out, as_json=arguments.json)
