import pytest


def test_check_counts_and_warns(turnout, tmp_path):
    (tmp_path / "segments.csv").write_text("source;target;km;colour\nA;B;1,5;red\n")
    code, result, _ = turnout("check", tmp_path, "--json")
    assert (code, result["counts"]["segments"], result["counts"]["stations"]) == (0, 1, 2)
    assert "colour" in [warning["column"] for warning in result["warnings"]]
    assert "This column is ignored" in turnout("check", tmp_path)[1]


@pytest.mark.parametrize("out", ["folder", "case.zip", "case.xlsx"])
def test_an_imported_case_gives_the_same_plan(turnout, tmp_path, out):
    assert turnout("import", "beijing-shanghai", tmp_path / out)[0] == 0
    assert turnout("repath", tmp_path / out, "--json")[1]["cost"] == 1_270_698


def test_a_failed_import_writes_nothing(turnout, tmp_path):
    (source := tmp_path / "segments.csv").write_text("from,to,km\nA,B,-1\n")
    code, _, errors = turnout("import", source, tmp_path / "out.zip")
    assert (code, list(tmp_path.iterdir())) == (2, [source])
    assert "segments.csv, row 2, column km" in errors


def test_an_import_does_not_overwrite_its_source(turnout, tmp_path):
    (source := tmp_path / "segments.csv").write_text("from,to,km,remark\nA,B,1,mine\n")
    assert turnout("import", tmp_path, tmp_path)[0] == 2
    assert "mine" in source.read_text()


def test_a_feed_on_a_day_with_progress(turnout, shared, tmp_path):
    feed = shared / "real/gtfs-caltrain-2016/caltrain_20160406.zip"
    code, result, progress = turnout("import", feed, tmp_path, "--date", "2016-04-13", "--json")
    assert (code, result["counts"]["trains"]) == (0, 92)
    assert progress.count("%") > 2


@pytest.mark.parametrize("flags", [("--date", "03/04/2024"), ("--from", "8 o'clock")])
def test_a_bad_day_or_time(turnout, tmp_path, flags):
    code, _, errors = turnout("import", "feed.zip", tmp_path, *flags)
    assert code == 2
    assert flags[1] in errors


def test_unlisted_stations_are_made_on_request(turnout, tmp_path):
    (tmp_path / "stations.csv").write_text("id\nA\nB\n")
    (tmp_path / "segments.csv").write_text("from,to,km\nA,B,5\nB,C,7\n")
    code, _, errors = turnout("import", tmp_path, tmp_path / "out.zip")
    assert (code, "--add-stations" in errors) == (2, True)
    _, result, _ = turnout("import", tmp_path, tmp_path / "out.zip", "--add-stations", "--json")
    assert result["counts"]["stations"] == 3


@pytest.mark.parametrize("flags", [(), ("--json",)])
def test_a_list_that_is_cut_short_gives_the_true_number(turnout, tmp_path, flags):
    rows = "".join(f"A,B{number},x\n" for number in range(1200))
    (tmp_path / "segments.csv").write_text(f"from,to,km\n{rows}")
    assert "and 1,150 more, 1,200 in all." in turnout("check", tmp_path, *flags)[2]
