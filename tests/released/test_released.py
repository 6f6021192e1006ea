"""The released names, arguments and flags stay in place. See `surface.py` to record a release."""

import json
from pathlib import Path

import pytest

from tests.released.breaks import call_breaks, flag_breaks, name_breaks
from tests.released.surface import commands, describe, find

RELEASES = sorted(Path(__file__).parent.glob("*.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)


def recorded(release, part):
    found = json.loads(release.read_text("utf-8"))[part]
    assert found
    return found.items()


@each_release
def test_python_names(release):
    breaks = []
    for name, released in recorded(release, "python"):
        thing = find(name)
        faults = name_breaks(released, describe(thing)) if thing else ["it is gone"]
        breaks += [f"{name}: {fault}" for fault in faults]
    assert breaks == []


@each_release
def test_commands(release):
    today = commands()
    breaks = [
        f"{command}: {fault}"
        for command, released in recorded(release, "commands")
        for fault in flag_breaks(released, today.get(command, {}))
    ]
    assert breaks == []


@pytest.mark.parametrize(
    ("today", "breaks"),
    [
        ("a, b=, *, c=, d=", []),
        ("a=, b=, new=, *, d=, more=, c=", []),
        ("a, b=, c=, d=", []),
        ("a, b=, *, c=", ["d is gone"]),
        ("a, new=, b=, *, c=, d=", ["b has moved"]),
        ("a, *, b=, c=, d=", ["b has moved"]),
        ("a, /, b=, *, c=, d=", ["a can no longer be named"]),
        ("a, b, *, c=, d=", ["b has lost its default"]),
        ("a, b=, *, c=, d=, new", ["new is new and required"]),
    ],
)
def test_which_changes_break_a_call(today, breaks):
    assert list(call_breaks("a, b=, *, c=, d=", today)) == breaks


def test_a_class_keeps_its_attributes_and_methods():
    released = {"()": "", "trains()": "self", "attributes": "cost gap"}
    today = {"()": "", "more()": "self", "attributes": "bound cost"}
    assert list(name_breaks(released, today)) == ["trains() is gone", ".gap is gone"]


@pytest.mark.parametrize(
    ("today", "breaks"),
    [
        ({"--way": "value repeatable =a =b =c", "--new": "switch"}, []),
        ({"--way": "value repeatable"}, []),
        ({}, ["--way is gone"]),
        ({"--way": "value =a"}, ["--way has lost =b", "--way has lost repeatable"]),
        ({"--way": "value repeatable required =a =b"}, ["--way is required now"]),
    ],
)
def test_which_changes_break_a_command(today, breaks):
    assert list(flag_breaks({"--way": "value repeatable =a =b"}, today)) == breaks
