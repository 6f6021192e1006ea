"""A longer search that goes on while the quick answer is on screen and can be used.

The page asks for it when an answer is not proven, and asks for the tab again once it has finished.
"""

from collections.abc import Callable
from contextlib import suppress

from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from dashboard.components.widgets import on_page
from dashboard.state import AppContext, Json, PageState
from solvers.railway import InputError


def parts(workspace: str) -> list[Component]:
    # An element, unlike a store, is marked while it waits, which brings up the progress bar.
    return [dcc.Store(f"{workspace}-search"), html.Span(id=f"{workspace}-searched", hidden=True)]


def register(
    app: Dash, context: AppContext, workspace: str, search: Callable[[PageState, Json], object]
) -> None:
    on_page(app, f"{workspace}.searched", Input(f"{workspace}-searched", "title"))

    @app.callback(
        Output(f"{workspace}-searched", "title"),
        Input(f"{workspace}-search", "data"),
        prevent_initial_call=True,
    )
    def search_on(request: Json) -> str:
        with suppress(InputError):  # The tab says what is wrong when it asks again.
            search(context.page(request), request)
        return str(request["token"])
