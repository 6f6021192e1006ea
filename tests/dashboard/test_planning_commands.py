"""`turnout insert`, and `turnout repath` on the clock."""

import shutil

import pytest

from solvers.files import bundled_cases

EXTRA = "insert", "corridor", "--type", "freight", "--earliest", "08:30"


def test_insert_prints_the_contract(turnout):
    _, result, _ = turnout(
        *EXTRA, "--from", "P", "--to", "u", "--accuracy", "very-accurate", "--json"
    )
    assert [call["station"] for call in result["calls"]] == list("PQRSTU")
    assert result["calls"][1]["arrives"] - result["calls"][0]["departs"] == 13.5
    assert 0 < result["cost"]["low"] < result["cost"]["mode"] < result["cost"]["high"]
    assert (result["certainty"], len(result["routes"])) == (1, 3)
    assert "Expected loss" in turnout(*EXTRA, "--from", "P", "--to", "U")[1]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--to", "P"], "same station"),
        (["--to", "U", "--latest", "08:00"], "The window is empty"),
        (["--to", "U", "--block", "R-S"], "There is no path. It gets as far as R"),
        (["--to", "U", "--accuracy", "sloppy"], "Use one of: very accurate"),
    ],
)
def test_insert_refuses_with_a_reason(turnout, flags, words):
    code, _, errors = turnout(*EXTRA, "--from", "P", *flags)
    assert (code, words in errors) == (2, True)


def test_an_overnight_closure_may_be_written_as_the_clock_shows_it(turnout):
    _, plan, _ = turnout(
        "repath", "corridor", "--block", "Q-R", "--during", "23:50-08:30", "--json"
    )
    assert {a["train"] for a in plan["assignments"] if a["outcome"] != "planned"} == {"101"}


def test_closures_with_times_from_a_file_and_from_flags(turnout, tmp_path):
    folder = shutil.copytree(bundled_cases()["corridor"], tmp_path / "case")
    (folder / "closures.csv").write_text("segment,from,until\nQ-R,09:30,09:50\n")
    assert "taken to last the whole period" in turnout("adjust", folder)[1]
    for arguments in ([folder], ["corridor", "--block", "Q-R", "--during", "09:30-09:50"]):
        assignments = turnout("repath", *arguments, "--json")[1]["assignments"]
        (held,) = (a for a in assignments if a["outcome"] != "planned")
        assert (held["train"], held["outcome"], held["calls"][1]["departs"]) == ("103", "held", 590)

    (folder / "closures.csv").write_text("segment,from,until\nQ-R,09:50,09:30\n")
    code, _, errors = turnout("check", folder)
    assert (code, "row 2, column until" in errors, "before it starts" in errors) == (2, True, True)


def test_an_extra_train_is_not_put_on_top_of_a_held_one(turnout):
    closure = "--block", "Q-R", "--during", "09:30-09:50"
    window = "--earliest", "09:50", "--latest", "09:50"
    code, _, errors = turnout(*EXTRA[:4], *closure, *window, "--from", "Q", "--to", "U")
    assert (code, "taken by 103 (retimed)" in errors) == (2, True)


def test_counts_that_are_too_few_or_too_coarse(turnout, tmp_path):
    (file := tmp_path / "counts.csv").write_text(
        "time,passengers\n2024-01-01 08:00,5\n2024-01-01 09:00,7"
    )
    assert [
        row["value"] for row in turnout("forecast", file, "--horizon", 5, "--json")[1]["forecast"]
    ] == [7] * 5
    file.write_text("time,passengers\n" + "".join(f"2024-{m:02}-01,9\n" for m in range(1, 13)))
    assert "a month or more apart" in turnout("forecast", file)[2]


def test_scan_prints_the_contract_and_leaves_nothing_behind(turnout, tmp_path):
    result = turnout(
        "scan", "beijing-shanghai", "--pairs", 2, "--progress-dir", tmp_path, "--json"
    )[1]
    worst = result["closures"][0]
    plan = turnout("repath", "beijing-shanghai", "--block", worst["segment"], "--json")[1]
    assert worst["added_cost"] == pytest.approx(plan["cost"] - 1_270_698)
    assert (worst["cancelled"] > 0, len(result["pairs"]), list(tmp_path.iterdir())) == (True, 1, [])


def test_a_scan_leaves_out_closures_with_times(turnout, tmp_path):
    scan = "scan", "corridor", "--progress-dir", tmp_path, "--json"
    _, timed, errors = turnout(*scan, "--block", "Q-R", "--during", "09:30-09:50")
    assert timed["closures"] == turnout(*scan)[1]["closures"] != []
    assert ("leaves out 1 timed closure" in errors, list(tmp_path.iterdir())) == (True, [])


def test_a_scan_says_what_its_costs_leave_out(turnout, tmp_path):
    (tmp_path / "segments.csv").write_text("from,to,length_km\nA,B,10\nB,C,10\n")
    (tmp_path / "trains.csv").write_text("id,origin,destination\n1,A,C\n")
    (tmp_path / "costs.csv").write_text("id,kind,per,mode\nrun,running,km,1\n")
    lines = turnout("scan", tmp_path, "--progress-dir", tmp_path)[1].splitlines()
    assert ("A – C via B" in lines[-2], "−20*" in lines[-2]) == (True, True)
    assert lines[-1].startswith("* Without the cancelled trains")


def test_a_briefing_gives_the_reopenings_that_its_worst_case_assumes(turnout, tmp_path):
    out = tmp_path / "briefing.html"
    turnout("brief", "corridor", "--block", "Q-R", "--during", "09:30-10:30", "--out", out)
    assert "It may reopen between 10:00 and 11:00." in out.read_text(encoding="utf-8")


def test_a_plan_is_the_best_only_given_its_pins(turnout):
    assert (
        "Best possible plan with your pins." in turnout("repath", "corridor", "--cancel", "101")[1]
    )
