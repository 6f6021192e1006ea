"""What the solvers' packages export, and that the dashboard takes nothing else from them."""

import ast
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from tests.released.surface import listed_names

ROOT = Path(__file__).resolve().parents[1]
PUBLIC = listed_names(ROOT / "docs" / "reference.md")
PACKAGES = {name.rpartition(".")[0] for name in PUBLIC} | {
    module.name for module in iter_modules([str(ROOT / "solvers")], "solvers.")
}


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield node.module
            for alias in node.names:
                inner = ROOT.joinpath(*node.module.split("."), alias.name)
                if alias.name.islower() and (inner.is_dir() or inner.with_suffix(".py").exists()):
                    yield f"{node.module}.{alias.name}"


def test_the_dashboard_imports_no_inner_module_of_a_solver():
    inner = [
        f"{path.relative_to(ROOT)} imports {module}"
        for path in (ROOT / "dashboard").rglob("*.py")
        for module in imported_modules(path)
        if module.startswith("solvers.") and module not in PACKAGES
    ]
    assert inner == []


def test_all_holds_only_the_names_in_the_reference():
    exported = {
        f"{package}.{name}"
        for package in PACKAGES
        for name in getattr(import_module(package), "__all__", ())
    }
    assert exported - set(PUBLIC) == set()
