"""The functions that the reference lists document their arguments and their result."""

import inspect
import re
from pathlib import Path

import pytest

from tests.released.surface import find, listed_names

LISTED = listed_names(Path(__file__).resolve().parents[2] / "docs" / "reference.md")


def test_every_listed_name_exists():
    assert "solvers.response.respond" in LISTED
    assert [name for name in LISTED if not find(name)] == []


@pytest.mark.parametrize("name", [name for name in LISTED if not inspect.isclass(find(name))])
def test_a_function_documents_its_arguments_and_result(name):
    text, signature = inspect.getdoc(find(name)), inspect.signature(find(name))
    arguments = text.partition("Args:\n")[2].partition("\n\n")[0]
    assert re.findall(r"^    (\w+): ", arguments, re.MULTILINE) == list(signature.parameters)
    assert ("Returns:" in text) == (signature.return_annotation is not None)
