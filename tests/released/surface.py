"""What a caller can rely on: public names, their parameters and members, and the commands' flags.

To record a release, run this file in a tree of that release, which must come first on the path:

    PYTHONPATH=. python tests/released/surface.py > tests/released/VERSION.json
"""

import dataclasses
import inspect
import json
import re
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

from pydantic import BaseModel

from dashboard.cli import arguments

# The first release teaches these on other pages than its reference.
TAUGHT_ELSEWHERE = (
    "solvers.files.read_delays",
    "solvers.files.gtfs.Feed",
    "solvers.files.writing.Table",
    "solvers.files.writing.csv_bytes",
    "solvers.files.writing.save_case",
    "solvers.files.writing.template_bytes",
    "solvers.files.writing.workbook_bytes",
)


def listed_names(reference):
    """The full names in the reference page's table of packages."""
    rows = re.findall(r"^\| `(solvers[.\w]+)` \| (.*)$", reference.read_text("utf-8"), re.MULTILINE)
    return [f"{package}.{name}" for package, row in rows for name in re.findall(r"`(\w+)`", row)]


def find(name):
    package, _, last = name.rpartition(".")
    return getattr(import_module(package), last, None)


def parameters(function):
    """Such as "case, scenario=, *, stop=", where "=" marks a default."""
    bare = [
        p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else ...)
        for p in inspect.signature(function).parameters.values()
    ]
    return str(inspect.Signature(bare))[1:-1].replace("=Ellipsis", "=")


def describe(thing):
    """A function's parameters; or a class's, with its attributes and its methods' parameters."""
    if not inspect.isclass(thing):
        return {"()": parameters(thing)}
    own = [base for base in thing.__mro__ if base.__module__.startswith("solvers.")]
    members = {name: getattr(thing, name, None) for base in own for name in vars(base)}
    attributes = set()
    if issubclass(thing, BaseModel):
        # A row takes each field by its name, and by its column's where that is another.
        fields = thing.model_fields
        taken = (
            f"{spelling}{'' if field.is_required() and spelling == name else '='}"
            for name, field in fields.items()
            for spelling in dict.fromkeys((name, field.alias or name))
        )
        found = {"()": ", ".join(["*", *taken])}
        attributes.update(fields)
    else:
        found = {"()": parameters(thing)}
        if dataclasses.is_dataclass(thing):
            attributes.update(field.name for field in dataclasses.fields(thing))
        else:
            attributes.update(re.findall(r"self\.(\w+)(?::.+?)? = ", inspect.getsource(thing)))
    for name, member in sorted(members.items()):
        if name.startswith(("_", "model_")):
            continue
        if inspect.isfunction(member) or inspect.ismethod(member):
            found[f"{name}()"] = parameters(member)
        else:
            attributes.add(name)
    return found | {"attributes": " ".join(sorted(a for a in attributes if a[0] != "_"))}


def commands():
    """For each command, the form of each flag, and of each positional argument by its place."""
    with patch.object(ArgumentParser, "parse_args", lambda parser, argv: parser):
        top = arguments.parse([])
    parsers = next(a.choices for a in top._actions if isinstance(a.choices, dict))
    return {f"turnout {name}": dict(_flags(parser)) for name, parser in parsers.items()}


def _flags(parser):
    positional = [action for action in parser._actions if not action.option_strings]
    for action in parser._actions:
        form = ["switch" if action.nargs == 0 else "value"]
        if action.required:
            form.append("required")
        if "Append" in type(action).__name__:
            form.append("repeatable")
        form += [f"={choice}" for choice in action.choices or ()]
        for flag in action.option_strings or [f"argument {positional.index(action) + 1}"]:
            yield flag, " ".join(form)


if __name__ == "__main__":
    names = dict.fromkeys([*listed_names(Path("docs/reference.md")), *TAUGHT_ELSEWHERE])
    python = {name: describe(find(name)) for name in names}
    print(json.dumps({"python": python, "commands": commands()}, indent=1))
