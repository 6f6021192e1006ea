"""The import preview's question for counts that are stamped in UTC or with an offset."""

from dash import html

from dashboard.components.actions import action
from dashboard.workspaces.data.list_box import list_box
from solvers.files import zone_names


def zone_field(source: str, chosen: str) -> html.Div:
    places = [name for name in zone_names() if "/" in name and not name.startswith("Etc/")]
    options = [
        ("", "as in the settings, or as written"),
        *((name, name.replace("_", " ")) for name in (*places, "UTC")),
    ]
    box = list_box("Time zone", options, chosen, action("upload.set", "zone"))
    question = html.Span(
        [html.B("Time zone: "), f"{source} has times in UTC or with an offset. Where is the line?"]
    )
    return html.Div(html.Label([question, box]), className="row fields")
