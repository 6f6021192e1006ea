"""The names by which the server and the page's scripts reach each other."""

import ast
import re
from pathlib import Path

import pytest
from dash import html

from dashboard.components.charts import Pane
from dashboard.components.panels import Calls, Handler, places_of
from dashboard.state import PageRequest
from dashboard.workspaces import WORKSPACES

ROOT = Path(__file__).parents[2]
SCRIPTS = ROOT / "assets/js"
FROM_THE_DESK = {*PageRequest.model_fields, "revision", "edits", "drill"}


def calls(*functions):
    """The place and the first argument of each call in the dashboard, outside their own modules."""
    for path in (ROOT / "dashboard").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) in functions:
                yield f"{path.name}:{node.lineno}", node


def in_scripts(pattern):
    return {
        name
        for path in SCRIPTS.rglob("*.js")
        for name in re.findall(pattern, path.read_text(encoding="utf-8"))
    }


def is_exported(name):
    module, _, function = name.partition(".")
    path = SCRIPTS / f"{module}.js"
    declaration = rf"^export (async function|function|const) {function}\b"
    return path.exists() and bool(re.search(declaration, path.read_text(encoding="utf-8"), re.M))


def test_every_action_is_a_function_that_a_script_exports():
    named = {place: call.args[0] for place, call in calls("action", "Calls")}
    assert [place for place, name in named.items() if not isinstance(name, ast.Constant)] == []
    names = {name.value for name in named.values()} | in_scripts(r'\["([\w/]+\.\w+)"[,\]]')
    assert {"desk.undo", "menus.found", "frame/form.draw"} <= names
    assert [name for name in names if not is_exported(name)] == []


@pytest.mark.parametrize("name", ["desk.undoo", "desk.und", "dsek.undo", "desk.publish"])
def test_a_wrong_or_private_name_is_no_action(name):
    assert not is_exported(name)


def test_every_choice_is_read_by_the_panels_of_one_tab():
    read = [
        {key for panel in tab.panels for key in Handler(panel).choices} - FROM_THE_DESK
        for tab in WORKSPACES
    ]
    chosen = {call.args[0].value for _, call in calls("choose")} | in_scripts(r'\bchoose\("(\w+)"')
    chosen |= {keyword.arg for _, call in calls("choose_all") for keyword in call.keywords}
    chosen |= {
        call.args[0].value
        for _, call in calls("switch", "view_bar")
        if isinstance(call.args[0], ast.Constant)
    }
    assert chosen - set().union(*read) == set()
    assert len(set().union(*read)) == sum(map(len, read))


@pytest.mark.parametrize("tab", WORKSPACES, ids=lambda tab: tab.id)
def test_every_field_of_an_answer_has_its_element(tab):
    wanted = set()
    for place in (p for panel in tab.panels for p in places_of(Handler(panel).result).values()):
        if not isinstance(place, Calls):
            wanted.add(place.id if isinstance(place, Pane) else place.component_id)
        elif place.name == "frame/form.draw":
            wanted.update(place.arguments)
    assert wanted
    assert wanted - set(html.Div(tab.areas().parts())) == set()
