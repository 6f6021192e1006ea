"""Descriptions of controls, which `assets/js/frame/form.js` draws.

Dash's own sliders and lists would slow every click, as each Dash component on the page does.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NotRequired, TypedDict, Unpack

from dashboard.components.actions import Action
from dashboard.components.panels import Calls

Kind = Literal["choice", "tick", "slider", "triangle", "number", "text", "time", "station", "note"]


class Details(TypedDict, total=False):
    tip: str
    """Explains the label."""
    caption: str
    """What is written beside the control, if that is not its label."""
    placeholder: str
    options: list[tuple[object, str]]
    whenTicked: object
    """What a tick sets, if not true. Taking it away sets null."""
    scale: tuple[float, float, float]
    """A slider's least, most and step."""
    typed: tuple[float, float]
    """The least and the most that can be typed, if they are not the slider's."""
    complaint: str
    """What to say of a value outside them."""
    isLogarithmic: bool
    remark: str
    """A few words with the control that follow its value."""
    link: tuple[str, Action] | None
    """A small button with them."""
    drawn: tuple[float, float, float, float]
    """A triangle's corners as drawn, and the value in use."""


class Field(Details):
    kind: Kind
    label: str
    value: object
    action: NotRequired[Action]
    """It gets each new value as its last argument."""


class Section(TypedDict):
    title: list[str]
    fields: list[Field]


Form = Sequence[Section]
Options = Iterable[tuple[object, str]]
"""The values to choose from, each with its label."""


def form_in(element: str) -> Calls:
    """Marks the field of an answer that is a `Form`."""
    return Calls("frame/form.draw", element)


def section(title: str | list[str], *fields: Field | None) -> Section:
    """Fields that are None are left out. After a title may come the headings of columns."""
    words = [title] if isinstance(title, str) else title
    return {"title": words, "fields": [field for field in fields if field]}


def field(kind: Kind, label: str, value: object, act: Action, **more: Unpack[Details]) -> Field:
    return {"kind": kind, "label": label, "value": value, "action": act, **more}


def choice(label: str, value: object, act: Action, options: Options, tip: str = "") -> Field:
    return field("choice", label, value, act, options=list(options), tip=tip)


@dataclass(frozen=True)
class Fields:
    """Makes fields that each show an attribute of `values`, and change it by `change(name)`."""

    values: object
    change: Callable[[str], Action]

    def field(self, kind: Kind, label: str, name: str, **more: Unpack[Details]) -> Field:
        return field(kind, label, getattr(self.values, name), self.change(name), **more)

    def choice(self, label: str, name: str, options: Options, tip: str = "") -> Field:
        return self.field("choice", label, name, options=list(options), tip=tip)


def note(words: str) -> Field:
    return {"kind": "note", "label": words, "value": None}
