"""The flags of `turnout book`."""

from argparse import ArgumentParser
from pathlib import Path

from dashboard.cli import values
from dashboard.cli.flags.common import add_case, add_weights, add_workers

SUMMARY = "Write a contingency plan for losing each stretch of line."


def declare(parser: ArgumentParser) -> None:
    add_case(parser)
    add_weights(parser)
    add = parser.add_argument
    add("--out", type=Path, required=True, metavar="FILE", help=".html, to print on A4")
    add_plans(parser, turning_places=0)
    add_workers(parser, time_limit="4")


def add_plans(parser: ArgumentParser, turning_places: int) -> None:
    """What the plans on the clock assume. A flag that is not given is None."""
    add, count = parser.add_argument_group("plans on the clock").add_argument, values.whole(0, 200)
    add("--buses", type=count, metavar="N", help="at hand; default: 10")
    add("--minutes", type=values.whole(30, 720), metavar="M", help="each lasts; default: 120")
    tried = f"try one more on the N worst stretches; default: {turning_places}"
    add("--turning-places", type=count, metavar="N", help=tried)
