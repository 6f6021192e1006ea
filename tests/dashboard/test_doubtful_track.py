"""Links that may not exist, stations that are one, shapes, and local times."""

from dataclasses import replace

import pytest

from dashboard.components.bends import bends
from dashboard.workspaces.data.draft import Draft, JoinStations, RemoveLink
from dashboard.workspaces.repath.sheet import sheet
from solvers import insertion
from solvers.files import load_case, save_case
from solvers.railway import Closure, ExtraTrain, InputError, Pin, Scenario
from solvers.response import respond
from tests import doubtful_railway


@pytest.fixture
def case(tmp_path):
    return load_case(doubtful_railway.write(tmp_path))


def removing(segment):
    return RemoveLink.read({"table": "segments", "removeLink": segment})


@pytest.mark.parametrize("times", [{}, {"start": 470, "until": 900}], ids=["period", "clock"])
def test_a_plan_that_diverts_over_a_doubtful_link_says_so(case, times):
    plan = respond(case, Scenario(closures=[Closure(segment="AB", **times)])).plan
    assert [note for note in plan.notes if "may not exist" in note] == [
        "The link Alder – Cedar may not exist, and the plan sends slow over it. "
        "Only one train hints at it. Keep or remove it in the Data tab."
    ]


def test_an_extra_train_over_a_doubtful_link_is_warned_of(case):
    extra = ExtraTrain(origin="E", destination="D", type="train", earliest=720)
    assert "sends the extra train over it" in " ".join(
        insertion.solve(case, Scenario(), extra).notes
    )


def test_a_train_that_is_planned_over_a_doubtful_link_brings_no_warning(case):
    pins = [Pin(train="fast", segments=("AC", "CD"))]
    plan = respond(case, Scenario(closures=[Closure(segment="C2E")], pins=pins)).plan
    assert plan.notes == ()


def test_trains_take_the_next_best_way_when_their_link_is_removed(case):
    mended = Draft(case, [removing("AC")]).case()
    assert "AC" not in mended.segment
    assert mended.train["fast"].route == ("AB", "BC", "CD")
    assert [mended.segment[name].capacity for name in ("AB", "CD")] == [6, None]


def test_a_link_that_trains_cannot_do_without_is_not_removed(case):
    with pytest.raises(InputError, match="no way to their stops: slow and fast"):
        Draft(case, [removing("CD")]).case()


def test_joined_stations_share_their_links_trains_and_codes(case):
    joined = Draft(case, [JoinStations(table="stations", join=("C", "C2"))]).case()
    assert "C2" not in joined.station
    assert (joined.station["C"].gtfs_stops, joined.station["C"].tracks) == (("c1", "c2"), 3)
    assert (joined.train["low"].origin, joined.train["low"].route) == ("C", ("CD",))
    assert "C2D" not in joined.segment
    assert joined.segment["C2E"].start == "C"


def test_the_link_between_joined_stations_goes(case):
    joined = Draft(case, [JoinStations(table="stations", join=("A", "B"))]).case()
    assert joined.train["slow"].route == ("AC", "CD")


def test_bends_are_measured_from_the_ends_and_survive_a_workbook(case, tmp_path):
    # North of a line that runs north-east is to its left.
    assert bends(case, case.segment["AB"]) == [(0.327, -0.245), (0.675, -0.272)]
    save_case(case, tmp_path / "case.xlsx")
    assert load_case(tmp_path / "case.xlsx").segments == case.segments


def test_a_shape_that_is_no_line_is_refused(case, tmp_path):
    file = tmp_path / "segments.csv"
    file.write_text(file.read_text().replace("LINESTRING", "POINT"))
    with pytest.raises(InputError, match=r"row 2.*shape.*Write it as LINESTRING"):
        load_case(tmp_path)


def test_an_order_in_another_zone_gives_the_local_time(case):
    scenario = Scenario(closures=[Closure(segment="BC", start=485, until=500)])
    [line] = sheet(case, scenario, respond(case, scenario).plan)["lines"]
    assert (line["time"], line["station"]) == ("08:11", "Birch (local time −1 h)")
    assert line["remark"] == "07:11 local time"


def test_an_unknown_zone_is_named(case):
    stations = [s.model_copy(update={"time_zone": "Mars/Base"}) for s in case.stations]
    assert '"Mars/Base" cannot be shown' in replace(case, stations=stations).warnings[-1].cause
