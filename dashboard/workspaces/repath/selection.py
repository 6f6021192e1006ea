"""The trains that the user has picked out of the plan."""

from dataclasses import dataclass
from typing import TypedDict

from dash import html
from dash.development.base_component import Component

from dashboard.components.actions import choose
from dashboard.components.marks import Highlight, highlight
from dashboard.components.widgets import icon_button
from dashboard.workspaces.repath.card import train_card
from dashboard.workspaces.repath.requests import Picked, SelectionRequest
from dashboard.workspaces.repath.trains import corridor, explanations, row_key
from solvers.railway import Case
from solvers.repathing import Assignment, Explanation, Report
from solvers.response import TimedAssignment
from solvers.words import counted


class SelectedRows(TypedDict):
    keys: list[str]
    isGroup: bool
    """The table shows a group alone, and marks a single train among the others."""


@dataclass(frozen=True)
class Selection:
    """The trains that the user picked: one from the table, or several from a chart or the map."""

    trains: list[Explanation]
    title: str = ""

    @classmethod
    def read(cls, case: Case, report: Report, asked: SelectionRequest) -> "Selection":
        picked, everyone = asked.picked or Picked(), explanations(case, report)
        if train := picked.train:
            own = [entry for entry in everyone if entry.assignment.train == train]
            # After a change the train may be doing something else; the selection follows it.
            own.sort(
                key=lambda entry: (
                    row_key(report, entry) != picked.key,
                    not entry.assignment.pinned,
                )
            )
            return cls(own[:1])
        if via := picked.via:
            along = [entry for entry in everyone if corridor(entry.via) == corridor(via)]
            return cls(along, f"Diverted {via}, either way")
        if (segment := picked.segment or "") in case.segment:
            passing = [t for t in everyone if segment in _old_and_new(case, t)]
            return cls(passing, case.segment_label(segment))
        if (station := picked.station or "") in case.station:
            there = {s.id for s in case.segments if station in (s.start, s.end)}
            passing = [t for t in everyone if there.intersection(_old_and_new(case, t))]
            return cls(passing, case.station[station].label)
        return cls([])

    def subject(self, report: Report) -> Assignment:
        """The one train to say more about: the selected one, or else the first that changes."""
        everyone = report.explanations
        own = [entry for entry in self.trains if entry in everyone]
        return (own or [entry for entry in everyone if entry.reason] or everyone)[0].assignment

    def highlight(self, case: Case) -> Highlight:
        names = (entry.assignment.train for entry in self.trains)
        trains = [case.train[name] for name in names if name in case.train]
        return highlight(
            segments={name for entry in self.trains for name in _segments_run(entry.assignment)},
            instead_of={name for train in trains for name in train.route},
            stations={end for train in trains for end in (train.origin, train.destination)},
        )

    def rows(self, report: Report) -> SelectedRows:
        return {
            "keys": [row_key(report, entry) for entry in self.trains],
            "isGroup": bool(self.title),
        }

    def card(self, case: Case, report: Report) -> list[Component]:
        if not (self.trains or self.title):
            return []
        close = icon_button("cross", "Clear the selection", choose("picked", None))
        if self.title:
            count = counted(sum(entry.assignment.count for entry in self.trains), "train")
            return [close, html.H3(self.title), html.P(f"The table shows only these: {count}.")]
        return [close, *train_card(case, report, self.trains[0])]


def _segments_run(a: Assignment) -> tuple[str, ...]:
    if isinstance(a, TimedAssignment):
        return tuple(name for part in a.parts for name in part.segments)
    return a.segments


def _old_and_new(case: Case, entry: Explanation) -> tuple[str, ...]:
    train = case.train.get(entry.assignment.train)
    return _segments_run(entry.assignment) + (train.route if train else ())
