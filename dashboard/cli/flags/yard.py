"""The flags of `turnout yard`."""

from argparse import ArgumentParser
from pathlib import Path

from dashboard.cli import values
from dashboard.cli.flags.common import add_case, add_repeatable, add_time_limit

SUMMARY = "Plan the hump, the assembly and the wagons of a marshalling yard."


def declare(parser: ArgumentParser) -> None:
    add_case(parser)
    add, methods = parser.add_argument, ("best", "exact", "ants", "arrival-order")
    add("--method", choices=methods, default="best", help="default: best")
    add(
        "--seed",
        type=values.count,
        default=0,
        metavar="N",
        help="for the search and the simulation",
    )
    add("--confidence", type=values.number(0, 1), metavar="A", help="above 0 and below 1")
    add("--engines", type=values.whole(1, 20), metavar="N", help="assembly engines")
    add(
        "--worth",
        type=values.number(0, 10**12),
        metavar="M",
        help="wagon-minutes that a right-sized train is worth",
    )
    add_repeatable(parser, "--delay", "TRAIN=MINUTES", "delay an arrival", values.limit)
    add_repeatable(parser, "--cancel", "TRAIN", "cancel an arrival")
    add_repeatable(parser, "--close-hump", "HH:MM-HH:MM", "close the hump for a while", values.span)
    add_repeatable(
        parser, "--ants", "NAME=X", "steer the trials (the ant colony)", values.named_number
    )
    add("--out", type=Path, metavar="FILE", help="write the work order as .xlsx or .csv")
    add_time_limit(parser, default=10)
