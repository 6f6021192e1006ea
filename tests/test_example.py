"""The manual's example script goes from a feed to a plotted plan."""

import runpy
import sys
from pathlib import Path

import pytest

from tests.gtfs.feeds import files

SCRIPT = Path(__file__).resolve().parents[1] / "docs" / "examples" / "feed_to_plan.py"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs the script. Gives what it prints, and the page that it writes."""

    def run_with(*arguments):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", [SCRIPT.name, *arguments, "--time-limit", "0"])
        runpy.run_path(str(SCRIPT), run_name="__main__")
        return capsys.readouterr().out, (tmp_path / "plan.html").read_text("utf-8")

    return run_with


def test_a_feed_becomes_a_diagram(run, tmp_path):
    trips = (f"A {h}:00, B {h}:10, C {h}:20, D {h}:30" for h in (7, 8, 9, 10))
    (tmp_path / "feed").mkdir()
    for name, content in files(*trips).items():
        (tmp_path / "feed" / name).write_bytes(content)
    printed, page = run("feed")
    assert " held" in printed
    assert '"name":"timetable"' in page
    assert '"name":"held"' in page
    assert '"ticktext":["A","B","C","D"]' in page


def test_with_no_feed_it_takes_the_bundled_line(run):
    printed, page = run()
    assert "added cost" in printed
    assert "Port Ellery" in page


def test_a_missing_feed_is_told_in_words(run):
    with pytest.raises(SystemExit, match="nowhere"):
        run("nowhere.zip")
