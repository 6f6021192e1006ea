"""`turnout book`."""

import pytest


def test_it_writes_a_sheet_for_each_plan_and_leaves_no_progress_behind(turnout, tmp_path):
    out = tmp_path / "book.html"
    flags = "--out", out, "--progress-dir", tmp_path, "--time-limit", 0, "--processes", 1
    code, result, _ = turnout("book", "corridor", *flags, "--json")
    assert (code, list(tmp_path.iterdir())) == (0, [out])
    costs = [page["added_cost"] for page in result["pages"]]
    assert costs == sorted(costs, reverse=True)
    assert out.read_text(encoding="utf-8").count('<section class="sheet') == len(costs) > 4
    assert "18 plans, of which 18 passed the check." in turnout("book", "corridor", *flags)[1]


@pytest.mark.parametrize(
    ("case", "name", "remedy"),
    [("corridor", "book.pdf", "End its name in .html"), ("holiday", "b.html", "Add a timetable")],
)
def test_it_refuses_before_planning(turnout, tmp_path, case, name, remedy):
    code, _, errors = turnout("book", case, "--out", tmp_path / name)
    assert (code, remedy in errors) == (2, True)
