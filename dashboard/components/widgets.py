"""Small pieces of page, and the two bridges to the page's own code in `assets/js`."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from dash import ALL, Dash, Input, State, dcc, html

from solvers.railway import InputError, Problem

_MOST_PROBLEMS = 100


def on_page(app: Dash, function: str, *dependencies: Input | State) -> None:
    """Call `module.function` in the browser whenever the inputs have a new value."""
    module, name = function.split(".")
    call = f'(await import("/assets/js/{module}.js")).{name}(...values)'
    # Dash tells callbacks with no output apart by their inputs alone: give each input just one.
    code = f"async (...values) => {{ if (values[0] != null) {call}; }}"
    app.clientside_callback(code, *dependencies)


def on_controls(app: Dash, function: str, family: str) -> None:
    """Call a function in the browser with the values and ids of all controls in a family."""
    on_page(app, function, Input({family: ALL}, "value"), State({family: ALL}, "id"))


def acts(action: str, *arguments: object) -> dict[str, Any]:
    """The attribute that makes a click call `module.function` in the browser."""
    return {"data-act": json.dumps([action, *arguments])}


def button(label: Any, action: str, *arguments: object, **attributes: Any) -> html.Button:
    """A button that acts in the browser. Write an attribute such as data-x as `data_x`."""
    attributes = {name.replace("_", "-"): value for name, value in attributes.items()}
    return html.Button(label, **acts(action, *arguments), **attributes)


def icon_button(
    icon: str, title: str, action: str, *arguments: object, **attributes: Any
) -> html.Button:
    attributes |= {"className": f"icon {icon}", "title": title, "aria_label": title}
    return button(None, action, *arguments, **attributes)


def switch(name: str, options: Mapping[str, str], style: str = "switch") -> dcc.RadioItems:
    """One choice among a few, which survives a reload."""
    return dcc.RadioItems(
        id=name,
        options=[{"value": value, "label": label} for value, label in options.items()],
        value=next(iter(options)),
        inline=True,
        className=style,
        persistence=True,
        persistence_type="session",
    )


def option(field: str, label: str) -> html.Div:
    """A tick box for one of the scenario's fields."""
    return html.Div(dcc.Checklist({"yes": label}, [], id={"option": field}), className="option")


def view_bar(name: str, views: Mapping[str, str], enlarges: str = "view") -> html.Div:
    """The tabs above the views under the map."""
    enlarge = icon_button("enlarge", "Enlarge", "page.enlarge", enlarges)
    return html.Div([switch(name, views, "tabs"), enlarge], className="view-bar")


def slider(
    name: str | dict[str, str], label: str, tip: str, most: float, step: float, value: float
) -> html.Div:
    """A slider from 0, with a box to type its value in. It reports when it is let go."""
    control = dcc.Slider(0, most, step, value=value, id=name, marks=None)
    return html.Div([html.Label(label, title=tip, className="term"), control], className="setting")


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


def empty(message: str) -> html.P:
    """What a panel says when it has nothing to show."""
    return html.P(message, className="empty")


def no_plan(error: InputError) -> html.Div:
    return problem_list("There is no plan", error.problems, "Undo the last change, or reset.")


def missing(tables: str) -> html.Div:
    """What a tab says when the case lacks the tables that it needs."""
    template = html.A("the template workbook", href="/_exports/template.xlsx")
    data_tab = button("the Data tab", "desk.visit", "data", className="link anchor")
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
    if len(problems) > len(items):
        items.append(html.Li(f"And {len(problems) - len(items):,} more."))
    return html.Div([html.H3(title), html.Ul(items), html.P(advice)], className="problems")
