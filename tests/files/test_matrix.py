"""Journeys from a station-by-station matrix, on a made-up line A - B - C."""

from collections import Counter
from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pytest

from dashboard.cli import main
from solvers.files import (
    bundled_cases,
    load_case,
    load_journeys,
    matrices_in,
    save_case,
    scale_journeys,
    sheets_in,
)
from solvers.files.matrix import spreading
from solvers.railway import (
    Call,
    Case,
    InputError,
    Ridership,
    Segment,
    Settings,
    Station,
    Train,
    TrainType,
)

PLAIN = ",A,B,C\nA,,120,1200\nB,30,,60\nC,600,90,\n"
TRIPS = {"AB": 120, "AC": 1200, "BA": 30, "BC": 60, "CA": 600, "CB": 90}
CODED = ",AL,B,07\nAL,,120,1200\nB,30,,60\n7,600,90,\n"


@pytest.fixture(scope="module")
def line():
    """Trains leave each end at 06:40, 07:40 and 10:40, and take 10 minutes a segment."""
    runs = [(way, hour * 60 + 40) for way in ("ABC", "CBA") for hour in (6, 7, 10)]
    return Case(
        stations=[Station(id=name[0], name=name) for name in ("Alder Lane", "Birch", "Cedar")],
        segments=[Segment(id=a + b, start=a, end=b, length_km=10) for a, b in ("AB", "BC")],
        train_types=[TrainType(id="local")],
        trains=[Train(id=f"{w}{t}", type="local", origin=w[0], destination=w[2]) for w, t in runs],
        timetable=[
            Call(train=f"{way}{time}", station=at, arrives=time + 10 * n, departs=time + 10 * n)
            for way, time in runs
            for n, at in enumerate(way)
        ],
    )


@pytest.fixture
def load(line, tmp_path):
    def loaded(text, case=line, **options):
        (tmp_path / "od.csv").write_text(text, "utf-8")
        return load_journeys(case, tmp_path / "od.csv", **{"rows": "origins", **options})

    return loaded


def trips(case):
    found = Counter()
    for row in case.journeys:
        found[row.origin + row.destination] += row.passengers
    return pytest.approx(dict(found), abs=0.011)


def slots(case, pair):
    rows = (row for row in case.journeys if row.origin + row.destination == pair)
    return [(row.start, row.until, row.passengers) for row in rows]


def notes(case):
    return " ".join(map(str, case.notes))


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        "June\n\nFrom/To,A,B,C,Total\nA,0,120,1200,1320\nB,30,0,60,90\nC,600,90,0,690\n"
        "Total,630,210,1260,2100\nSource: gates\n",
        ";A;B;C;Summe\nA;x;120,0;1.200;1.320\nB;30;-;60;90\nC;600;90;;690\nSumme;630;210;1260;2100",
        'code,name,C,B,A\nA,Alder,"1,200",120,\nB,Birch,60,,30\nC,Cedar,,90,600\n',
        ",alder lane,Birch,Cedar\nAlder Lane,,120,1200\nBirch,30,,60\nCedar,600,90\n",
    ],
)
def test_layouts_give_the_same_trips(load, text):
    assert trips(load(text)) == TRIPS


def test_rows_may_be_destinations(load):
    assert trips(load(PLAIN, rows="destinations")) == {p[::-1]: n for p, n in TRIPS.items()}


def test_people_set_out_only_while_trains_run(load):
    # 30, 60 and 40 minutes, weighted 5, 11 and 4 by the commuter profile.
    assert slots(load(PLAIN, profile="flat"), "AB") == [(390, 480, 83.08), (600, 640, 36.92)]
    case = load(PLAIN)
    assert slots(case, "AB") == [(390, 420, 18.56), (420, 480, 81.65), (600, 640, 19.79)]
    assert "made-up" in case.settings.note
    assert case.settings.estimated == ("journeys.from", "journeys.until")
    assert "06:30 to 11:00" in notes(case)


def test_the_origins_hourly_counts_on_working_days_spread_its_trips(load, line):
    counted = {(2, 6, "A"): 20, (2, 7, "A"): 50, (7, 7, "A"): 999, (2, 6, "C"): 9, (2, 7, "C"): 0}
    ridership = [
        Ridership(time=datetime(2026, 3, day, hour), passengers=count, origin=origin)
        for (day, hour, origin), count in counted.items()
    ]
    case = load(PLAIN, replace(line, ridership=ridership))
    assert slots(case, "AB") == [(390, 420, 20), (420, 480, 100)]
    assert slots(case, "CB") == [(390, 420, 90)]
    assert case.settings.estimated == ()


def test_many_rows_are_joined_and_nobody_is_lost(load, monkeypatch):
    monkeypatch.setattr(spreading, "MOST_ROWS", 12)
    case = load(PLAIN)
    assert (trips(case), len(case.journeys)) == (TRIPS, 12)
    assert "blocks of 2" in notes(case)


def test_trips_that_no_train_makes_are_kept_with_a_note(load, line):
    one_way = replace(line, trains=line.trains[:3], timetable=line.timetable[:9])
    case = load(PLAIN, one_way)
    assert trips(case) == TRIPS
    assert "makes 720 trips" in notes(case)


def test_round_trips_are_shared_or_left_out(load):
    text = PLAIN.replace("B,30,,60", "B,30,9,60")
    assert trips(load(text)) == TRIPS | {"BA": 33, "BC": 66}
    without = load(text, share_round_trips=False)
    assert trips(without) == TRIPS
    assert "9 trips. They are left out" in notes(without)


def test_codes_are_matched_once(load, tmp_path):
    with pytest.raises(InputError, match=r'"AL" has no station. Is it Alder Lane \(A\)'):
        load(CODED)
    first = load(CODED, codes={"AL": "A", "7": None})
    assert "Left out as chosen: 1,950 trips" in notes(first)
    save_case(first, tmp_path / "saved")
    again = load(CODED, load_case(tmp_path / "saved"))
    assert trips(again) == {"AB": 120, "BA": 30}
    assert again.settings.note.count("Journeys:") == 1
    mended = load(CODED, again, codes={"7": "Cedar"})
    assert (trips(mended), mended.settings.ignored_codes) == (TRIPS, ())


def test_a_table_of_codes(load, tmp_path):
    (table := tmp_path / "codes.csv").write_text("stop,zone,abbr\nA,1,al\nCedar,2,7\n")
    assert trips(load(CODED, code_table=table)) == TRIPS


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (PLAIN.replace("120,", "<5,"), {}, 'row 2, column B: "<5" is not a number'),
        (PLAIN.replace("30", "-30"), {}, "cannot be a number of trips"),
        (PLAIN.replace(",", ";").replace("1200", "1.200"), {}, "ambiguous"),
        (PLAIN + "B,1,,1\n", {}, 'second row for "B"'),
        ("from,to,km\n1,2,3\n2,3,1\n3,1,2\n", {}, "no station-by-station matrix"),
        (",A,B\nA,0,0\nB,0,0\n", {}, "no trips"),
        (PLAIN, {"rows": "exits"}, "which way"),
        (PLAIN, {"profile": "counts"}, "no passenger counts by the hour"),
        (PLAIN, {"codes": {"A": "Z"}}, "no one station"),
        (PLAIN, {"codes": {"Z": "A"}}, 'no code "Z"'),
    ],
)
def test_refusals(load, text, options, words):
    with pytest.raises(InputError, match=words):
        load(text, **options)


def test_one_of_several_sheets_must_be_chosen(line, tmp_path):
    book = openpyxl.Workbook()
    for name, count in (("Avg Weekday", 50), ("Avg Saturday", 20)):
        sheet = book.create_sheet(name)
        for row in ([None, "A", "B"], ["A", 0, count], ["B", 1.5, 0]):
            sheet.append(row)
    book.save(file := tmp_path / "od.xlsx")
    with pytest.raises(InputError, match='"Avg Weekday", "Avg Saturday"'):
        load_journeys(line, file, rows="origins")
    case = load_journeys(line, file, rows="origins", sheet="saturday")
    assert trips(case) == {"AB": 20, "BA": 1.5}
    monday = replace(line, settings=Settings(service_day=date(2026, 3, 2)))
    for sheet, is_other_day in (("saturday", True), ("weekday", False)):
        case = load_journeys(monday, file, rows="origins", sheet=sheet)
        assert ("those of Monday" in notes(case)) == is_other_day


def test_no_bundled_table_passes_for_a_matrix():
    files = [file for folder in bundled_cases().values() for file in folder.glob("*.csv")]
    renamed = {f"{number}.csv": file.read_bytes() for number, file in enumerate(files)}
    assert matrices_in(sheets_in(renamed)) == []


def test_scaling(load, line):
    case = scale_journeys(scale_journeys(load(PLAIN), 7), 1050)
    assert trips(case) == {pair: count / 2 for pair, count in TRIPS.items()}
    assert case.settings.note.endswith("16-18. Scaled to 1,050 trips.")
    for bad, total, words in ((line, 10, "no journeys"), (case, 0, "cannot have 0")):
        with pytest.raises(InputError, match=words):
            scale_journeys(bad, total)


def test_the_command(line, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_case(line, "line")
    (tmp_path / "od.csv").write_text(CODED)
    command = "journeys line out --matrix od.csv --match AL=A --match 7=C --total 4200"
    assert main(command.split()) == 2
    assert "--rows origins" in capsys.readouterr().err
    assert main([*command.split(), "--rows", "origins"]) == 0
    assert trips(load_case("out")) == {pair: 2 * count for pair, count in TRIPS.items()}


def test_barts_weekday(shared):
    if not (folder := shared / "real" / "od-bart-2018").is_dir():
        pytest.skip("BART's matrix is not at ../shared")
    case = load_journeys(
        load_case(folder / "bart.zip"),
        folder / "Ridership_201806.xlsx",
        rows="destinations",
        sheet="weekday",
        code_table=folder / "code-to-stop.csv",
        share_round_trips=False,
    )
    assert sum(row.passengers for row in case.journeys) == pytest.approx(420_286 - 1_870, abs=1)
    assert sum(n for *_, n in slots(case, "DELNRICH")) == pytest.approx(113.71, abs=0.02)
