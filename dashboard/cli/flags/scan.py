"""The flags of `turnout scan`."""

from argparse import ArgumentParser

from dashboard.cli import values
from dashboard.cli.flags.common import add_time_limit, add_weights, add_workers
from dashboard.cli.flags.incident import add_incident

SUMMARY = "Close each used segment in turn, and rank the weak spots."


def declare(parser: ArgumentParser) -> None:
    add_incident(parser)
    add_weights(parser)
    add = parser.add_argument
    add("--pairs", type=values.whole(0, 100), default=0, metavar="N", help="also pair the N worst")
    add_workers(parser)
    add_time_limit(parser, default=10)
