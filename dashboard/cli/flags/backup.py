"""The flags of `turnout backup`."""

from argparse import ArgumentParser
from pathlib import Path

SUMMARY = "Write all saved work to one file, even while the server runs."


def declare(parser: ArgumentParser) -> None:
    add_places(parser, "the backup to write, which is a zip")


def add_places(parser: ArgumentParser, file_help: str) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=file_help)
    parser.add_argument("--data-dir", type=Path, metavar="DIR", help="as given to turnout serve")
