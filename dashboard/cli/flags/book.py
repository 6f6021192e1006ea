"""The flags of `turnout book`."""

from argparse import ArgumentParser
from pathlib import Path

from dashboard.cli import values
from dashboard.cli.flags.common import add_case, add_time_limit, add_weights, add_workers

SUMMARY = "Write a contingency plan for losing each stretch of line."


def declare(parser: ArgumentParser) -> None:
    add_case(parser)
    add_weights(parser)
    add, count = parser.add_argument, values.whole(0, 200)
    add("--out", type=Path, required=True, metavar="FILE", help=".html, to print on A4")
    add("--buses", type=count, default=10, metavar="N", help="at hand; default: 10")
    add("--minutes", type=values.whole(30, 720), default=120, metavar="M", help="default: 120")
    add("--turning-places", type=count, default=0, metavar="N", help="try on the N worst stretches")
    add_workers(parser)
    add_time_limit(parser, default=4)
