"""The flags of `turnout serve` for a live feed. Like the grammar, this imports nothing heavy."""

import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from dashboard.cli import values

if TYPE_CHECKING:
    from dashboard.live import Poller

KEY_VARIABLE = "TURNOUT_LIVE_KEY"
_USUAL_HEADER = "Authorization"
_USUAL_EVERY_S = 30


def add_live_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--live-url", type=_url, metavar="URL", help="GTFS-Realtime trip updates to poll")
    add(
        "--live-header",
        type=_header,
        metavar="NAME",
        help=f"the header that carries {KEY_VARIABLE}; default: {_USUAL_HEADER}",
    )
    add(
        "--live-every",
        type=values.number(1, 3600),
        metavar="SECONDS",
        help=f"the time between polls; default: {_USUAL_EVERY_S}",
    )


def poller_for(arguments: Namespace) -> "Poller | None":
    """The poller that the flags ask for, not yet started. Raises `InputError`."""
    from dashboard.download import Download
    from dashboard.live import Poller
    from solvers.railway import InputError, Problem

    if not arguments.live_url:
        if arguments.live_header or arguments.live_every:
            cause = "--live-header and --live-every need a feed."
            raise InputError([Problem(cause, "Give --live-url too.")])
        return None
    # It is never a flag's value, which other users of the machine could see.
    key = os.environ.get(KEY_VARIABLE, "").strip()
    if arguments.live_header and not key:
        raise InputError([Problem("--live-header has no key to carry.", f"Set {KEY_VARIABLE}.")])
    if not (key.isascii() and key.isprintable()):
        cause = f"{KEY_VARIABLE} has characters that a header cannot hold."
        raise InputError([Problem(cause, "Set it to the key alone, on one line.")])
    headers = {arguments.live_header or _USUAL_HEADER: key} if key else {}
    download = Download(arguments.live_url, headers)
    return Poller(download.fetch, arguments.live_every or _USUAL_EVERY_S)


def _url(text: str) -> str:
    """The text is not repeated in an error, since it may hold a key."""
    with suppress(ValueError):
        parts = urlsplit(text)
        if parts.username is not None:
            raise ArgumentTypeError(f"Leave the user out of the address, and set {KEY_VARIABLE}.")
        is_plain = re.fullmatch(r"[!-~]+", text)
        if is_plain and parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return text
    raise ArgumentTypeError("Give an http:// or https:// address, in ASCII and without spaces.")


def _header(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9_-]+", text):
        raise ArgumentTypeError(f"Give only a name such as x-api-key, and set {KEY_VARIABLE}.")
    return text
