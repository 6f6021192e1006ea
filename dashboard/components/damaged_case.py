"""What the page offers in place of a stored case whose last save is damaged."""

from datetime import datetime

from dash import html

from dashboard.components.actions import action
from dashboard.components.widgets import button
from dashboard.store.cases import CaseRepository


def ways_out(cases: CaseRepository, case_id: str) -> html.Div:
    """Buttons to go back to the last sound save, if there is one, and to delete the case."""
    damaged = {"case": case_id, "version": cases.latest(case_id)}
    delete = action("stored/damaged-case.remove", damaged)
    buttons = [button("Delete this case", delete, className="danger")]
    if sound := cases.last_sound(case_id):
        version, saved_at = sound
        label = f"Go back to the save of {datetime.fromisoformat(saved_at):%Y-%m-%d %H:%M} UTC"
        go_back = action("stored/damaged-case.goBack", damaged, version)
        buttons.insert(0, button(label, go_back, className="primary"))
    return html.Div(buttons, className="row")
