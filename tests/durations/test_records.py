"""Reading past incidents, and the figures fitted on the real ones."""

from statistics import fmean

import pytest

from solvers.durations.figures import SHIPPED
from solvers.files import load_case, save_case
from solvers.railway import InputError
from tests.benchmarks.durations import HeldOut
from tests.data.fit_durations import RECORDS, fitted_text

NIGHT = "2025-03-01 23:30:00,2025-03-02 01:00:00"


def load(folder, text, name="export"):
    (folder / "segments.csv").write_text("id,from,to,length_km\ns,A,B,5\n")
    (folder / f"{name}.csv").write_text(text)
    return load_case(folder)


@pytest.mark.parametrize(
    "text",
    [
        "cause,duration_min\nfog,90",
        "Reason;Duration (h)\nfog;1,5",
        f"cause,start,end\nfog,{NIGHT}",
        "rdt_id,cause_en,statistical_cause_en,cause_group,start_time,end_time,duration_minutes\n"
        f"1,mist,fog,weather,{NIGHT},90",
    ],
)
def test_an_unmistakable_header_is_enough(tmp_path, text):
    case = load(tmp_path, text)
    assert [(record.cause, record.minutes) for record in case.past_incidents] == [("fog", 90)]
    save_case(case, tmp_path / "case.xlsx")
    assert load_case(tmp_path / "case.xlsx").past_incidents == case.past_incidents


@pytest.mark.parametrize(
    "text",
    [
        "segment,start,end,cause\ns,07:00,08:00,fog",
        "train,cause,minutes\n101,fog,5",
        "name,duration\nlunch,30",
    ],
)
def test_other_headers_are_not_taken(tmp_path, text):
    assert not load(tmp_path, text).past_incidents


def test_its_name_is_enough_and_a_missing_duration_is_a_warning(tmp_path):
    case = load(tmp_path, "station,cause,minutes\nA,fog,5\nB,fog,", "Past incidents")
    assert [record.minutes for record in case.past_incidents] == [5, None]
    assert "left out of the estimates: 1." in str(case.warnings[-1])


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("fog,-5,,", "column duration_min: -5 is negative"),
        ("fog,,2025-03-02 08:00,2025-03-01 08:00", "column end: The incident ends at"),
    ],
)
def test_faulty_rows_are_named(tmp_path, row, message):
    with pytest.raises(InputError, match=f"row 2, {message}"):
        load(tmp_path, f"cause,duration_min,start,end\n{row}", "past_incidents")


@pytest.fixture
def dutch(shared):
    if not (shared / RECORDS).exists():
        pytest.skip("the Dutch disruptions are not in the reference data")
    return shared / RECORDS


def test_the_shipped_figures_are_up_to_date(dutch):
    is_current = SHIPPED.read_text("utf-8") == fitted_text(dutch)
    assert is_current, "Run: python -m tests.data.fit_durations"


def test_four_in_five_of_the_next_year_fall_inside(dutch):
    trial = HeldOut(dutch)
    for passed in (0, 30, 60, 120):
        inside = fmean(outcome[0] for outcome in trial.outcomes(trial.later, passed))
        assert inside == pytest.approx(0.8, abs=0.04)
