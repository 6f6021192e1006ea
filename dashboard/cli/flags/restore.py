"""The flags of `turnout restore`."""

from argparse import ArgumentParser

from dashboard.cli.flags.backup import add_places

SUMMARY = "Bring back the saved work in a backup, even while the server runs."


def declare(parser: ArgumentParser) -> None:
    add_places(parser, "what turnout backup wrote")
    words = "go on even if saved work must be replaced or removed; a backup of it is kept"
    parser.add_argument("--replace", action="store_true", help=words)
