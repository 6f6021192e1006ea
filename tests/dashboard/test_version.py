import tomllib
from pathlib import Path


def test_the_version_is_the_project_s(turnout):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    assert turnout("--version") == (0, f"turnout {project['project']['version']}\n", "")
