"""The flags of `turnout holiday`."""

from argparse import ArgumentParser

from dashboard.cli import values
from dashboard.cli.flags.common import add_time_limit
from dashboard.cli.flags.incident import add_incident

SUMMARY = "Plan the trains for a holiday's demand."


def declare(parser: ArgumentParser) -> None:
    add_incident(parser)
    add, amount = parser.add_argument, values.number(0, 10**12)
    add("--max-unserved", type=amount, metavar="N", help="passengers who may be left behind")
    add("--return-sets", action="store_true", help="as many trains enter each station as leave")
    add("--through", action="store_true", help="trains also serve their intermediate stops")
    add(
        "--surge",
        type=values.number(0, 100),
        default=1,
        metavar="F",
        help="multiply all demand by F",
    )
    add("--curve", action="store_true", help="also trade cost against unserved passengers")
    add_time_limit(parser)
