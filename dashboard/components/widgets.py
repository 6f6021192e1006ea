"""Small pieces of page."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from dash import dcc, html

from dashboard.components.actions import Action, action, on_click
from solvers.railway import InputError, Problem, count_problems

_MOST_PROBLEMS = 100

Words = str | tuple[str, str]
"""A label, alone or with its tooltip."""
Choices = Mapping[Any, Words]


def button(label: Any, act: Action, **attributes: Any) -> html.Button:
    """A button that acts in the browser. Write an attribute such as data-x as `data_x`."""
    attributes = {name.replace("_", "-"): value for name, value in attributes.items()}
    return html.Button(label, **on_click(act), **attributes)


def icon_button(icon: str, title: str, act: Action, **attributes: Any) -> html.Button:
    attributes |= {"className": f"icon {icon}", "title": title, "aria_label": title}
    return button(None, act, **attributes)


def switch(name: str, label: str, options: Choices, style: str = "switch") -> html.Div:
    """One choice among a few, which survives a reload. A request reads it by its name.

    `assets/js/frame/switches.js` draws it, since screen readers cannot work Dash's radio buttons.
    """
    entries = [
        (value, words, "") if isinstance(words, str) else (value, *words)
        for value, words in options.items()
    ]
    attributes: dict[str, Any] = {"aria-label": label, "data-options": json.dumps(entries)}
    return html.Div(id=name, className=style, role="radiogroup", **attributes)


def view_bar(name: str, views: Choices, enlarges: str = "view") -> html.Div:
    """The tabs above the views under the map."""
    enlarge = icon_button("enlarge", "Enlarge", action("page.enlarge", enlarges))
    return html.Div([switch(name, "View", views, "tabs"), enlarge], className="view-bar")


def filter_box(name: str, words: str) -> html.Label:
    box = dcc.Input(id=name, type="search", placeholder=words)
    return html.Label([html.Span(words, className="unseen"), box], className="filter-box")


def summary_box(name: str) -> html.Section:
    """Where a tab's answer is summed up. Like all that may scroll, it can take the focus."""
    return html.Section(id=name, className="summary", role="status", tabIndex="0")


def removable(
    style: str, name: str, state: str, opening: Action, removal: str, remove: Action
) -> html.Li:
    """A line of a list of disruptions, with a cross whose title is `removal`."""
    words = button([name, html.Small(state)], opening, className="link")
    return html.Li([words, icon_button("cross", removal, remove)], className=style)


def table(
    headings: Sequence[Any], rows: Iterable[html.Tr], numbers: Iterable[int] = ()
) -> html.Table:
    """A short, plain table. The columns in `numbers` are set to the right."""
    head = html.Thead(html.Tr([html.Th(heading) for heading in headings]))
    classes = " ".join(["plain", *(f"number-{column + 1}" for column in numbers)])
    return html.Table([head, html.Tbody(list(rows))], className=classes)


def row(cells: Iterable[Any], **attributes: Any) -> html.Tr:
    return html.Tr([html.Td(cell) for cell in cells], **attributes)


def counts(tiles: Mapping[str, tuple[int, str, str]]) -> html.Div:
    """Large figures side by side. Each has a number, a label and a class, by its id."""
    return html.Div(
        [
            html.Div(
                [html.B(f"{n:,}", id=f"count-{name}"), label], className=style if n else "none"
            )
            for name, (n, label, style) in tiles.items()
        ],
        className="counts",
    )


def term(words: str, tip: str | None) -> html.Span:
    """Words that are explained when the pointer rests on them, if there is a tip."""
    return html.Span(words, title=tip, className="term" if tip else "")


def empty(message: str) -> html.P:
    """What a panel says when it has nothing to show."""
    return html.P(message, className="empty")


def no_plan(error: InputError) -> html.Div:
    return problem_list("There is no plan", error.problems, "Undo the last change, or reset.")


def missing(tables: str) -> html.Div:
    """What a tab says when the case lacks the tables that it needs."""
    template = html.A("the template workbook", href="/_exports/template.xlsx")
    data_tab = button("the Data tab", action("desk.visit", "data"), className="link anchor")
    advice = html.P(["Add them in ", data_tab, ", or fill in ", template, " and drop it here."])
    return html.Div([html.H3(f"This case has no {tables}"), advice])


def problem_list(
    title: str, problems: Sequence[Problem], advice: str = "", links: Sequence[Any] = ()
) -> html.Div:
    """`links` holds further attributes for each problem's entry, if there are any."""
    items = [
        html.Li(
            [html.B(p.where), html.Span(p.cause), html.Span(p.remedy, className="remedy")], **more
        )
        for p, more in zip(problems[:_MOST_PROBLEMS], links or [{}] * len(problems), strict=False)
    ]
    if rest := count_problems(problems[len(items) :]):
        items.append(html.Li(f"And {rest:,} more."))
    return html.Div([html.H3(title), html.Ul(items), html.P(advice)], className="problems")
