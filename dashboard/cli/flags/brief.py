"""The flags of `turnout brief`."""

from argparse import ArgumentParser
from pathlib import Path

from dashboard.cli import values
from dashboard.cli.flags.common import add_time_limit, add_weights
from dashboard.cli.flags.incident import add_clock, add_incident

SUMMARY = "Write a briefing on the incident and its options."


def declare(parser: ArgumentParser) -> None:
    add_incident(parser)
    add_clock(parser)
    add_weights(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="FILE", help=".html or .pptx")
    add = parser.add_argument
    add("--author", default="", metavar="NAME", help="who wrote it")
    add("--account", default="", metavar="TEXT", help="what happened, in your own words")
    add("--next-update", type=values.time_of_day, metavar="HH:MM", help="when the next is due")
    add_time_limit(parser, default=50)
