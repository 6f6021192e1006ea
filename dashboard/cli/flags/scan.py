"""The flags of `turnout scan`."""

from argparse import ArgumentParser

from dashboard.cli import values
from dashboard.cli.flags.book import add_plans
from dashboard.cli.flags.common import add_weights, add_workers
from dashboard.cli.flags.incident import add_incident

SUMMARY = "Close each used segment in turn, and rank the weak spots."


def declare(parser: ArgumentParser) -> None:
    add_incident(parser)
    add_weights(parser)
    add = parser.add_argument
    add("--pairs", type=values.whole(0, 100), default=0, metavar="N", help="also pair the N worst")
    add(
        "--by",
        choices=("cost", "passengers"),
        default="cost",
        help="default: cost; passengers ranks plans on the clock by their minutes",
    )
    add_plans(parser, turning_places=3)
    add_workers(parser, time_limit="10, or 4 with --by passengers")
