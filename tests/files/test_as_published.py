"""Tables as railways write them. All are made up."""

import zipfile
from datetime import date

import pytest
import xlsxwriter

from solvers.files import load_case, save_case
from solvers.files.tables.weekdays import parse_weekdays
from solvers.railway import InputError

LINE = "from,to,km\nA,B,10\nB,C,10"
CALLS = "train,station,arrives,departs"


@pytest.fixture
def folder(tmp_path):
    def folder(**tables):
        for name, text in tables.items():
            (tmp_path / f"{name}.csv").write_text(text.replace(" / ", "\n"))
        return tmp_path

    return folder


@pytest.fixture
def load(folder):
    return lambda **tables: load_case(folder(**tables))


def lengths(case):
    return {segment.id: segment.length_km for segment in case.segments}


def hours(case):
    times = (time for call in case.timetable for time in (call.arrives, call.departs))
    return [round(time / 60, 2) for time in times if time is not None]


def notes(case):
    return "\n".join(map(str, case.notes))


@pytest.mark.parametrize(
    "stations",
    [
        "station,km / A,0 / B,10 / C,22",
        "name,Chainage / A,K100+000 / B,K110+000 / C,K122+000",
        "id,Distance (m) / A,22000 / B,12000 / C,0",
        "station,km / C,22 / A,0 / B,10",
    ],
)
@pytest.mark.parametrize("file", ["stations", "main"])
def test_kilometre_posts_give_the_segments(load, file, stations):
    assert lengths(load(**{file: stations})) == {"A-B": 10, "B-C": 12}


@pytest.mark.parametrize(
    "stations",
    [
        "station,km,line / A,0,1 / B,10,1 / C,22,1 / B,0,2 / D,7,2",
        "station,km / A,0 / B,10 / C,22 / B,10 / D,17",
    ],
)
def test_a_junction_has_a_post_on_each_line(load, stations):
    case = load(stations=stations, timetable=f"{CALLS} / 1,A,,08:00 / 1,D,08:20,")
    assert lengths(case) == {"A-B": 10, "B-C": 12, "B-D": 7}
    assert case.trains[0].route == ("A-B", "B-D")


def test_posts_give_only_the_lengths_that_segments_lack(load):
    stations = "station,milepost / A,0 / B,10"
    assert lengths(load(stations=stations, segments="from,to / B,A")) == {"B-A": 16.093}
    case = load(stations=stations, segments="from,to,km / B,A,3")
    assert lengths(case) == {"B-A": 3}
    assert "milepost: This column is ignored" in notes(case)


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("day", "1", "2"),
        ("Day offset", "0", "1"),
        ("day", "", "+1"),
        ("day", "Day 2", "Day 3"),
        ("day", "Sun", "Mon"),
        ("date", "31/03/2026", "01/04/2026"),
    ],
)
def test_a_day_column(load, heading, first, second):
    case = load(timetable=f"{CALLS},{heading} / 1,A,,06:00,{first} / 1,B,08:00,,{second}")
    assert hours(case) == [6, 32]


@pytest.mark.parametrize("day", [1, 2])
def test_a_stop_over_midnight_may_have_either_day(load, day):
    calls = f"1,A,,20:00,1 / 1,B,23:30,00:30,{day} / 1,C,21:00,,2"
    assert hours(load(timetable=f"{CALLS},day / {calls}")) == [20, 23.5, 24.5, 45]


def test_a_time_may_name_its_day(load):
    assert hours(load(timetable=f"{CALLS} / 1,A,,06:00 / 1,B,08:00 (+1),")) == [6, 32]


@pytest.mark.parametrize("mark", ["00:00:00", "'00:00:00'", "0", "--:--", "Source", "n/a"])
def test_marks_for_no_time(load, mark):
    calls = f"1,A,{mark},14:00 / 1,B,{mark},{mark} / 1,C,15:00,{mark}"
    assert hours(load(segments=LINE, timetable=f"{CALLS} / {calls}")) == [14, 15]


def test_a_real_midnight_is_kept_among_placeholders(load):
    first = "1,A,00:00,23:00 / 1,B,00:00,00:00 / 1,C,01:00,00:00"
    second = "2,A,00:00,23:00 / 2,B,00:00,00:00 / 3,A,00:00,00:00 / 3,B,01:00,00:00"
    assert hours(load(timetable=f"{CALLS} / {first} / {second}")) == [23, 24, 24, 25, 23, 24, 0, 1]


def two_runs(heading, first, second):
    runs = ((first, 8), (second, 9))
    calls = (f"1,A,,{hour}:00,{days} / 1,C,{hour}:30,,{days}" for days, hour in runs)
    return {"segments": LINE, "timetable": " / ".join([f"{CALLS},{heading}", *calls])}


@pytest.mark.parametrize(
    "columns",
    [
        ("days", "Mon-Fri", "Sat"),
        ("Runs on", "1111100", "0000011"),
        ("days", "daily", "Saturdays only"),
        ("day", "Monday", "Saturday"),
        ("date", "2026-03-13", "2026-03-14"),
    ],
)
def test_one_number_on_two_days(folder, columns):
    source = folder(**two_runs(*columns))
    case = load_case(source)
    assert hours(case) == [8, 8.5]
    assert f'"{columns[1]}", "{columns[2]}"' in notes(case)
    assert hours(load_case(source, day=date(2026, 3, 14))) == [9, 9.5]


@pytest.mark.parametrize(
    ("columns", "day", "cause"),
    [
        (("days", "school", "summer"), None, 'runs for "school", "summer"'),
        (("remark", "x", "y"), None, "row 4.*starts again"),
        (("days", "Mon-Fri", "Sat"), date(2026, 3, 15), "none for a Sunday"),
    ],
)
def test_runs_that_cannot_be_chosen_between(folder, columns, day, cause):
    with pytest.raises(InputError, match=cause):
        load_case(folder(**two_runs(*columns)), day=day)


def test_one_number_on_two_days_with_placeholders(load):
    tables = two_runs("days", "Mon-Fri", "Sat")
    tables["timetable"] = tables["timetable"].replace(",,", ",00:00,")
    assert hours(load(**tables)) == [8, 8.5]


def test_one_number_on_another_route_on_another_day(load):
    calls = "1,A,,8:00,Mon-Fri / 1,B,8:30,,Mon-Fri / 1,C,,9:00,Sat / 1,B,9:30,,Sat"
    assert hours(load(segments=LINE, timetable=f"{CALLS},days / {calls}")) == [8, 8.5]


def test_trains_of_different_days_are_all_kept_unless_a_day_is_chosen(folder):
    calls = "1,A,,8:00,Mo-Fr / 1,B,8:30,, / 2,A,,9:00,Sa / 2,B,9:30,,"
    source = folder(timetable=f"{CALLS},days / {calls}", trains="id,from,to / 1,A,B / 2,A,B")
    assert len(load_case(source).trains) == 2
    assert [train.id for train in load_case(source, day=date(2026, 3, 14)).trains] == ["2"]


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Fri to Mon", {4, 5, 6, 0}),
        ("Tues, Thurs", {1, 3}),
        ("daily except Sun", {0, 1, 2, 3, 4, 5}),
        ("Sundays and public holidays", {6}),
        ("M-F", {0, 1, 2, 3, 4}),
        ("135", {0, 2, 4}),
        ("-T---SS", {1, 5, 6}),
        ("Weekends", {5, 6}),
        ("holidays", None),
        ("T", None),
    ],
)
def test_days_of_the_week(text, days):
    assert parse_weekdays(text) == days


@pytest.mark.parametrize(
    "segments",
    [
        "from,to,km,kmh / A,B,10,80 / B,A,10,90 / B,C,10,80 / C,B,10,80",
        "id,from,to,km,kmh / A-B,A,B,10,90 / B-C,B,C,10,80 / 3,B,A,10.1,80 / 4,C,B,10,80",
    ],
)
def test_links_listed_once_each_way_are_one_line(load, segments):
    case = load(segments=segments)
    assert {segment.id: segment.speed_kmh for segment in case.segments} == {"A-B": 80, "B-C": 80}
    assert "taken as one line: 2" in notes(case)


@pytest.mark.parametrize(
    "tables",
    [
        {"segments": "from,to,km / A,B,10 / A,B,10"},
        {"segments": "from,to,km / A,B,10 / B,A,14"},
        {"segments": "id,from,to,km / old,A,B,10 / new,B,A,10"},
        {"segments": "from,to,km,one_way / A,B,10,yes / B,A,10,yes"},
        {"segments": "from,to,km,rail_type / A,B,10,slow / B,A,10,fast"},
        {"segments": "from,to,km / A,B,10 / B,A,10 / B,C,5 / C,D,5"},
        {"segments": "from,to,km / A,B,10 / B,A,10", "closures": "segment,capacity / B-A,0"},
    ],
)
def test_parallel_lines_stay_apart(load, tmp_path, tables):
    case = load(**tables)
    assert len(case.segments) == tables["segments"].count("/")
    save_case(case, tmp_path / "saved.zip")
    assert load_case(tmp_path / "saved.zip").segments == case.segments


@pytest.mark.parametrize(("there", "back", "lines"), [(2, 2.2, 3), (10, 12, 3), (10, 19, 4)])
def test_lengths_may_differ_each_way_where_all_links_are_listed_twice(load, there, back, lines):
    others = "A,B,10 / B,A,10.2 / C,D,5 / D,C,5"
    case = load(segments=f"from,to,km / {others} / B,C,{there} / C,B,{back}")
    assert len(case.segments) == lines
    assert ("kept as two lines: 1" in notes(case)) == (lines == 4)


@pytest.mark.parametrize("file", ["connections", "tube"])
@pytest.mark.parametrize("ends", ["station1,station2", "Station A,Station B", "from,to"])
def test_a_list_of_pairs_is_the_track(load, file, ends):
    stations = "id,name,latitude,longitude / 1,Alder,50,10 / 2,Birch,50,10.2"
    case = load(stations=stations, **{file: f"{ends},line,time / 1,2,1,2"})
    assert lengths(case) == {"1-2": pytest.approx(14.3, abs=0.05)}


@pytest.mark.parametrize(
    "track", [{"segments": LINE}, {"timetable": f"{CALLS} / 1,A,,8:00 / 1,birch,8:10, / 1,C,9:00,"}]
)
def test_unlisted_stations_are_added_only_on_request(folder, track):
    source = folder(stations="id,name / A,Alder / B,Birch", **track)
    with pytest.raises(InputError, match='no station "C"'):
        load_case(source)
    case = load_case(source, add_stations=True)
    assert [station.id for station in case.stations] == ["A", "B", "C"]
    assert 'added: 1 ("C")' in notes(case)


def test_times_in_a_workbook_that_counts_from_1904(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "timetable.xlsx", {"date_1904": True}) as book:
        sheet, clock = book.add_worksheet(), book.add_format({"num_format": "hh:mm"})
        sheet.write_row(0, 0, ["train", "station", "departs"])
        for row, hour in enumerate((23.5, 24, 24.25, 49), 1):
            sheet.write_row(row, 0, [1, f"S{row}"])
            sheet.write(row, 2, hour / 24, clock)
    assert hours(load_case(tmp_path)) == [23.5, 24, 24.25, 49]


def test_a_stray_cell_in_the_last_row(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "segments.xlsx") as book:
        book.add_worksheet().write_row(0, 0, ["from", "to", "km"])
        book.worksheets()[0].write("Z1048576", "x")
    with pytest.raises(InputError, match="row 1,048,576 and column 26"):
        load_case(tmp_path)


def test_a_stray_cell_in_an_ods_workbook(tmp_path):
    cell = "<t:table-cell><p>x</p></t:table-cell>"
    rows = f"""<t:table-row t:number-rows-repeated="999999"/>
        <t:table-row><t:table-cell t:number-columns-repeated="25"/>{cell}</t:table-row>"""
    space = "urn:oasis:names:tc:opendocument:xmlns:table:1.0"
    with zipfile.ZipFile(tmp_path / "segments.ods", "w") as book:
        book.writestr("content.xml", f'<t:table xmlns:t="{space}" t:name="x">{rows}</t:table>')
    with pytest.raises(InputError, match="row 1,000,000 and column 26"):
        load_case(tmp_path)
