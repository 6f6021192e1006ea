"""How a tab is answered.

A *panel* is a function from a typed request to a typed `Answer`. Its first parameter is the
`PageState`, or the `AppContext` if it needs no scenario. Its second, if it has one, is a `Request`
with what the user has chosen in the tab. The page asks a panel again whenever something that it
reads has changed; see `assets/js/frame/panels.js`.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Self, TypedDict, TypeVar, dataclass_transform, get_type_hints

from dash import Output
from dash.development.base_component import Component
from pydantic.fields import FieldInfo

from dashboard.components.actions import Action, as_arguments
from dashboard.components.charts import NO_FIGURE, Pane
from dashboard.components.refinement import NextSearch
from dashboard.components.widgets import no_plan
from dashboard.state import AppContext, Json, PageRequest, PageState, Request
from solvers.railway import InputError

T = TypeVar("T")

Content = Sequence[Component]
UNTIL_CHANGE = "until the scenario changes"
"""Marks a choice that belongs to one answer. Others last until another case is opened."""


class Calls:
    """Marks a field of an answer that goes to one of the page's functions, as its last argument."""

    def __init__(self, name: str, *arguments: object) -> None:
        self.name, self.arguments = name, arguments

    def action(self, value: object) -> Action:
        return self.name, *as_arguments(*self.arguments, value)


@dataclass_transform(frozen_default=True)
@dataclass(frozen=True, kw_only=True)
class Answer:
    """What a panel shows. Each field is annotated with where it goes: Dash's `Output` for a
    component's property, a `Pane` for a `View`, or `Calls`. None leaves that place as it is,
    except that it empties a figure."""

    next_search: NextSearch | None = None
    """Makes the page ask for a longer search, whose answer then replaces this one."""

    def __init_subclass__(cls) -> None:
        """Every answer is a frozen dataclass."""
        dataclass(frozen=True)(cls)

    @classmethod
    def failure(cls, error: InputError) -> Self:
        """An empty answer, with the problems in its `summary` if it has one."""
        fields: dict[str, Any] = (
            {"summary": [no_plan(error)]} if "summary" in places_of(cls) else {}
        )
        return cls(**fields)

    def for_page(self) -> Json:
        props: dict[str, Json] = {}
        actions = []
        for name, place in places_of(type(self)).items():
            value = getattr(self, name)
            if not isinstance(place, Calls):
                for element, attribute, new in _properties(place, value):
                    props.setdefault(element, {})[attribute] = new
            elif value is not None:
                actions.append(place.action(value))
        return {"props": props, "actions": actions, "nextSearch": self.next_search}


class Handler(Generic[T]):
    """A panel or a table to export, called with what its annotations ask for."""

    def __init__(self, function: Callable[..., T]) -> None:
        self.function = function
        hints = get_type_hints(function)
        self.result: type[T] = hints.pop("return")
        first, *rest = hints.values()
        self.needs_scenario = first is PageState
        self.request: type[Request] | None = rest[0] if rest else None

    def __call__(self, context: AppContext, sent: object) -> T:
        first = context.page(sent) if self.needs_scenario else context
        return (
            self.function(first, self.request.read(sent)) if self.request else self.function(first)
        )

    @property
    def choices(self) -> dict[str, FieldInfo]:
        """The fields of its request, by their keys."""
        own = self.request.model_fields.values() if self.request else ()
        return {str(field.alias): field for field in own}


class PanelFacts(TypedDict):
    """What the page must know of a panel."""

    path: str
    reads: list[str]
    untilChange: list[str]
    panes: list[str]


def facts_of(workspace: str, function: Callable[..., Answer]) -> PanelFacts:
    panel = Handler(function)
    of_page = [*PageRequest.model_fields, "revision"] if panel.needs_scenario else []
    return {
        "path": f"/_panels/{workspace}/{function.__name__}",
        "reads": [*of_page, *panel.choices],
        "untilChange": [k for k, field in panel.choices.items() if UNTIL_CHANGE in field.metadata],
        "panes": [p.id for p in places_of(panel.result).values() if isinstance(p, Pane)],
    }


def places_of(answer: type) -> dict[str, Output | Pane | Calls]:
    hints = get_type_hints(answer, include_extras=True)
    return {name: hint.__metadata__[0] for name, hint in hints.items() if name != "next_search"}


def _properties(place: Output | Pane, value: Any) -> Iterator[tuple[str, str, object]]:
    if isinstance(place, Pane):
        yield from place.properties(value)
    elif place.component_property == "figure":
        yield str(place.component_id), "figure", NO_FIGURE if value is None else value
    elif value is not None:
        yield str(place.component_id), place.component_property, value
