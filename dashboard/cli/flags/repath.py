"""The flags of `turnout repath`."""

from argparse import ArgumentParser
from pathlib import Path

from dashboard.cli import values
from dashboard.cli.flags.common import add_repeatable, add_time_limit, add_weights
from dashboard.cli.flags.incident import add_clock, add_incident

SUMMARY = "Find the cheapest way to run the trains around closures."


def declare(parser: ArgumentParser) -> None:
    add_incident(parser)
    add_clock(parser)
    add_weights(parser)
    add = parser.add_argument
    add_repeatable(
        parser, "--pin", "TRAIN=ROUTE", "fix a route: segment ids joined by |", values.pin
    )
    add_repeatable(parser, "--cancel", "TRAIN", "cancel a train")
    add_repeatable(parser, "--hold", "TRAIN", "on the clock: hold a train until the line reopens")
    add_repeatable(parser, "--turn", "TRAIN", "on the clock: turn a train short")
    add("--move-any", action="store_true", help="let unaffected trains move too")
    add("--orders", type=Path, metavar="FILE", help="write the order sheet: .html, .csv or .xlsx")
    add("--timetable", type=Path, metavar="FILE", help="write the changed timetable: .xlsx or .csv")
    add("--late-end", action="store_true", help="also say what the latest end would cost")
    add("--routes", metavar="TRAIN", help="also list this train's shortest open routes")
    add("--required", type=values.count, metavar="N", help="the capacity that those must add up to")
    add_time_limit(parser)
