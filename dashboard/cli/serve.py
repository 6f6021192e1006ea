"""`turnout serve`."""

import codecs
import logging
import os
import secrets
import socket
import webbrowser
from argparse import Namespace
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path
from threading import Thread

from dashboard.app import create_app, warm_up
from dashboard.cli import complain
from dashboard.cli.http_server import http_server
from dashboard.cli.live_flags import poller_for
from dashboard.guard import Access, host_name
from dashboard.store.cases import CaseRepository
from dashboard.store.database import Database, usual_folder
from solvers.railway import InputError, Problem

USUAL_PORT = 8050
_SHORTEST_PASSWORD = 8


def run(arguments: Namespace) -> None:
    poller = poller_for(arguments)
    cases = CaseRepository(Database(arguments.data_dir or usual_folder()), arguments.case)
    try:
        complain(cases.get(cases.opening).warnings, "warning")
    except InputError as error:
        # The page lists these too, and reads the files again once they are mended.
        complain(error.problems)

    listener = _listen(arguments.host, arguments.port)
    _start_log(is_verbose=arguments.verbose)
    is_public = not ip_address(listener.getsockname()[0]).is_loopback
    names = [*arguments.allow_host, arguments.host, *[socket.gethostname()] * is_public]
    given = _password(arguments.password_file)
    is_shared = is_public or arguments.trusted_proxy
    password = given or (secrets.token_urlsafe(12) if is_shared else None)
    access = Access(is_public, {host_name(name) or name for name in names}, password)
    app = create_app(cases, access, poller)
    server = http_server(app.server, listener, arguments.trusted_proxy)
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(arguments.host, arguments.host)
    address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
    print(f"Turnout is running at {address}  (Ctrl+C stops it)", flush=True)
    if password and not given:
        print(f"It asks for this password, which is new at each start: {password}", flush=True)
    if not arguments.no_browser:
        Thread(target=webbrowser.open, args=[address], daemon=True).start()
    Thread(target=warm_up, args=[cases], daemon=True).start()
    if poller:
        poller.start()
    server.run()
    # Waitress swallows the Ctrl+C that ends it.
    raise KeyboardInterrupt


def _password(file: Path | None) -> str | None:
    """It is never a flag's value, which other users of the machine could see."""
    try:
        given = _text_of(file).strip() if file else os.environ.get("TURNOUT_PASSWORD")
    except (OSError, UnicodeError) as error:
        cause = "The password cannot be read."
        remedy = "Name a text file that holds it, in UTF-8 or UTF-16."
        raise InputError([Problem(cause, remedy, str(file))]) from error
    if (file or given) and len(given or "") < _SHORTEST_PASSWORD:
        remedy = f"Use at least {_SHORTEST_PASSWORD} characters."
        raise InputError([Problem("The password is too short.", remedy)])
    return given


def _text_of(file: Path) -> str:
    """PowerShell's `>` and Notepad's "Unicode" write UTF-16."""
    content = file.read_bytes()
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = content.decode("utf-16" if is_utf16 else "utf-8-sig")
    if "\0" in text:
        raise UnicodeError("No password that can be typed has a null character.")
    return text


def _start_log(*, is_verbose: bool) -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("dashboard").setLevel(logging.DEBUG if is_verbose else logging.INFO)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if port is None:
        with suppress(OSError):
            return socket.create_server((host, USUAL_PORT), family=family)
    try:
        return socket.create_server((host, port or 0), family=family)
    except OSError as error:
        cause = f"Turnout cannot listen on {host}, port {port or USUAL_PORT}: {error.strerror}."
        raise InputError([Problem(cause, "Choose another --port or --host.")]) from error
