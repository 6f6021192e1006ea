"""The flags of `turnout serve`."""

from argparse import ArgumentParser, ArgumentTypeError
from ipaddress import ip_address
from pathlib import Path

from dashboard.cli import values
from dashboard.cli.flags.common import CASE_HELP, add_repeatable
from dashboard.cli.live_flags import add_live_flags

SUMMARY = "Open the dashboard."


def declare(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("case", nargs="?", metavar="CASE", help=CASE_HELP)
    add(
        "--port",
        type=values.port,
        metavar="N",
        help="default: 8050, or any free one if that is taken",
    )
    add("--host", default="127.0.0.1", metavar="H", help="default: 127.0.0.1, this machine only")
    add("--no-browser", action="store_true", help="do not open a browser")
    add("--data-dir", type=Path, metavar="DIR", help="where cases and scenarios are saved")
    add("--password-file", type=Path, metavar="FILE", help="or set TURNOUT_PASSWORD")
    add_repeatable(parser, "--allow-host", "NAME", "a name under which the server is reached")
    add(
        "--trusted-proxy",
        type=_address,
        metavar="ADDRESS",
        help="the proxy whose X-Forwarded-For and X-Forwarded-Proto are believed",
    )
    add("--verbose", action="store_true", help="log every request")
    add_live_flags(parser)


def _address(text: str) -> str:
    try:
        return str(ip_address(text))
    except ValueError:
        remedy = "Give the one that the proxy connects from, such as 127.0.0.1."
        raise ArgumentTypeError(f'"{text}" is not a numeric address. {remedy}') from None
