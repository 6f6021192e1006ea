"""Builds the Dash application."""

import gc
import logging
import mimetypes
import posixpath
import re
from contextlib import suppress
from pathlib import Path

from dash import Dash, set_props

from dashboard import routes, shell
from dashboard.components import charts, theme
from dashboard.components import map as network_map
from dashboard.guard import Access, protect
from dashboard.jobs import Jobs
from dashboard.live import Poller
from dashboard.state import AppContext
from dashboard.store.cases import CaseRepository
from dashboard.workspaces import WORKSPACES
from solvers.railway import InputError
from solvers.track import traffic_of

_HERE = Path(__file__).parent
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
"""Windows may have registered other types, and browsers then refuse the files."""


def create_app(
    cases: CaseRepository, access: Access | None = None, poller: Poller | None = None
) -> Dash:
    access = access or Access()
    for suffix, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    page = (_HERE / "index.html").read_text(encoding="utf-8")
    app = Dash(
        __name__,
        title="Turnout",
        update_title="",
        index_string=page.replace("{%theme%}", theme.css()).replace("{%modules%}", _preloads()),
        assets_folder=str(_assets_folder()),
        assets_path_ignore=["js"],
        # Compressing pays over a network; on loopback it only delays the first screen.
        compress=access.is_public,
        suppress_callback_exceptions=True,
        on_error=_apologise,
    )
    context = AppContext(cases, Jobs())
    app.layout = lambda: shell.layout(context, WORKSPACES, has_feed=bool(poller))
    shell.register(app, context, WORKSPACES)
    routes.register(app.server, context, WORKSPACES, poller)
    for workspace in WORKSPACES:
        if workspace.register:
            workspace.register(app, context)
    protect(app, access)
    return app


def warm_up(cases: CaseRepository) -> None:
    """Work out what the first screen needs while the browser is still starting."""
    with suppress(InputError):
        cases.titles()
        if (case := cases.get(cases.opening)).trains:
            network_map.elements(case)
            traffic_of(case)
    charts.themed(theme.LIGHT).add_sankey().to_json()
    # Each full collection would otherwise go through all the libraries, in the middle of a click.
    gc.freeze()


def _assets_folder() -> Path:
    """A wheel has the assets inside this package, and a checkout beside it."""
    return _HERE / "assets" if (_HERE / "assets").is_dir() else _HERE.parent / "assets"


def _preloads() -> str:
    """Fetches the first screen's modules at once, where imports would fetch them level by level."""
    modules = ["page.js"]
    for name in modules:
        source = (_assets_folder() / "js" / name).read_text(encoding="utf-8")
        imported = re.findall(r'^import .*"(\..+)";', source, re.MULTILINE)
        imported = [posixpath.normpath(f"{name}/../{other}") for other in imported]
        modules += [other for other in imported if other not in modules]
    return "".join(f'<link rel="modulepreload" href="/assets/js/{name}">' for name in modules)


def _apologise(error: Exception) -> None:
    logging.getLogger(__name__).error("A request failed", exc_info=error)
    message = "Turnout could not finish that step. Undo it, or reload; your work is kept."
    set_props("alert", {"children": message, "hidden": False})
