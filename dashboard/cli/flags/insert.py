"""The flags of `turnout insert`."""

from argparse import ArgumentParser

from dashboard.cli import values
from dashboard.cli.flags.common import add_repeatable, add_time_limit
from dashboard.cli.flags.incident import add_incident

SUMMARY = "Fit an extra train into the timetable at least risk."


def declare(parser: ArgumentParser) -> None:
    add_incident(parser)
    add, terms = parser.add_argument, ", ".join(values.TERMS)
    add("--from", dest="origin", required=True, metavar="A", help="a station's id or name")
    add("--to", dest="destination", required=True, metavar="B", help="a station's id or name")
    add_repeatable(parser, "--via", "STATION", "pass a station; they are taken in order")
    add("--dwell", type=values.number(0, 600), default=0, metavar="M", help="minutes at each via")
    add("--type", required=True, metavar="T", help="a train type's id")
    add(
        "--earliest",
        type=values.time_of_day,
        required=True,
        metavar="HH:MM",
        help="the window's start",
    )
    add(
        "--latest",
        type=values.time_of_day,
        metavar="HH:MM",
        help="its end; default: 12 hours later",
    )
    add("--arrive", action="store_true", help="the window is for arriving, not for leaving")
    add("--accuracy", type=values.term, default="average", metavar="TERM", help=f"one of: {terms}")
    add(
        "--others",
        type=values.term,
        metavar="TERM",
        help="for all planned trains; default: their own",
    )
    add("--delays", metavar="FILE", help="fit the terms to a table of delay records")
    add("--relative", action="store_true", help="take delays as shares of the gap, as published")
    add(
        "--ranking",
        choices=("yager", "pairwise"),
        default="yager",
        help="on average, or head to head",
    )
    add("--logic", choices=("minimum", "product"), default="minimum", help="weakest place, or all")
    add("--headway", type=values.headway, metavar="M", help='minutes between trains, or "block"')
    add(
        "--step",
        type=values.number(0.25, 30),
        default=1,
        metavar="M",
        help="of waiting; default: 1",
    )
    add_time_limit(parser)
