"""The flags of `turnout check`."""

from argparse import ArgumentParser

from dashboard.cli import values
from dashboard.cli.flags.common import add_case, add_time_zone

SUMMARY = "Count a case's rows, and list its problems and warnings."


def declare(parser: ArgumentParser) -> None:
    add_case(parser)
    parser.add_argument(
        "--year", type=values.year, metavar="YYYY", help="if the counts' dates have none"
    )
    add_time_zone(parser)
