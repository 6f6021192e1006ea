"""The flags of `turnout adjust`."""

from argparse import ArgumentParser

from dashboard.cli import values
from dashboard.cli.flags.common import add_repeatable, add_time_limit
from dashboard.cli.flags.incident import add_incident

SUMMARY = "Shift the trains that no longer fit onto parallel routes."


def declare(parser: ArgumentParser) -> None:
    add_incident(parser)
    add = parser.add_argument
    add("--method", choices=("damping", "exact"), default="damping", help="default: damping")
    add("--whole", action="store_true", help="keep the moved trains of each row on one route")
    add_repeatable(parser, "--damping", "ROUTE=X", "set a route's penalty", values.named_number)
    add_time_limit(parser)
