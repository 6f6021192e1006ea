"""The links that may not exist, each to keep or remove."""

from dash import html
from dash.development.base_component import Component

from dashboard.components.actions import action
from dashboard.components.marks import highlight
from dashboard.components.widgets import button
from dashboard.workspaces.data.draft import Draft
from solvers.words import counted

_MOST_SHOWN = 30


def doubtful_links(draft: Draft) -> dict[str, str]:
    """Those that are still undecided: each one's id, by the key of its row."""
    rows = draft.grids["segments"].rows.items()
    return {key: r["id"] for key, r in rows if r.get("doubt") and r.get("id") in draft.base.segment}


def doubt_list(draft: Draft) -> list[Component]:
    if not (links := doubtful_links(draft)):
        return []
    entries = [_entry(draft, key, segment) for key, segment in list(links.items())[:_MOST_SHOWN]]
    if len(links) > _MOST_SHOWN:
        entries.append(html.Li(f"{len(links) - _MOST_SHOWN:,} more follow as you decide these."))
    advice = "Dotted on the map. Trains planned over one that you remove take the next best way."
    parts = [html.H3(counted(len(links), "doubtful link")), html.Small(advice), html.Ul(entries)]
    return [html.Section(parts, className="doubts")]


def _entry(draft: Draft, key: str, segment: str) -> html.Li:
    label = draft.base.segment_label(segment)
    keep = {"table": "segments", "set": [key], "column": "doubt", "text": ""}
    remove = {"table": "segments", "removeLink": segment}
    choices = [
        button(words, action("desk.editTables", edit), aria_label=f"{words} {label}")
        for words, edit in (("Keep", keep), ("Remove", remove))
    ]
    return html.Li(
        [
            button(label, action("map.point", highlight([segment])), className="link anchor"),
            html.Small(draft.grids["segments"].rows[key]["doubt"]),
            html.Div(choices, className="row"),
        ]
    )
