"""A timetable with no track is a whole case. All timetables here are made up."""

import random
from itertools import accumulate, pairwise

import pytest

from solvers.files import load_case
from solvers.railway.times import format_clock

HEADER = "train,station,arrives,departs,km,stops"


@pytest.fixture
def load(tmp_path):
    def load(*lines):
        (tmp_path / "timetable.csv").write_text("\n".join(lines))
        return load_case(tmp_path)

    return load


def rows(*trains, with_km=True):
    """Trains such as "A0 B10", which take a minute for each km and stand for none."""
    for number, calls in enumerate(trains, 1):
        stops = [(call[0], float(call[1:])) for call in calls.split()]
        legs = (abs(b - a) for (_, a), (_, b) in pairwise(stops))
        for (station, km), time in zip(stops, accumulate(legs, initial=60 * number), strict=True):
            clock = format_clock(time)
            yield f"{number},{station},{clock},{clock},{km if with_km else ''},"


def lengths(case):
    return {"".join(sorted((s.start, s.end))): s.length_km for s in case.segments}


def test_a_timetable_gives_stations_segments_and_routes(load):
    case = load(HEADER, "1,A,,08:00,0", "1,B,08:10,08:11,10", "1,C,08:20,,20")
    assert [station.id for station in case.stations] == ["A", "B", "C"]
    assert lengths(case) == {"AB": 10, "BC": 10}
    assert case.trains[0].route == ("A-B", "B-C")
    assert "segments.length_km" not in case.settings.estimated


@pytest.mark.parametrize(
    "headings", ["Station Code,Station Name", "station,station name", "code,station"]
)
def test_a_station_may_have_a_code_and_a_name(load, headings):
    case = load(f"Train No,{headings},Arr,Dep", "1,AL,Alder,,08:00", "1,BI,Birch,08:10,")
    assert [(s.id, s.name) for s in case.stations] == [("AL", "Alder"), ("BI", "Birch")]


@pytest.mark.parametrize("with_km", [True, False])
@pytest.mark.parametrize(
    ("trains", "expected"),
    [
        (["A0 D30", "A0 B10 C22 D30"], {"AB": 10, "BC": 12, "CD": 8}),
        (["A0 B10 C22", "C0 B12 A22"], {"AB": 10, "BC": 12}),
        (["A5 B15 C27", "C27 A5"], {"AB": 10, "BC": 12}),
        (["A0 B5 D20", "D20 C12 A0"], {"AB": 5, "BC": 7, "CD": 8}),
        (["A0 B10", "B0 C12", "A0 C22"], {"AB": 10, "BC": 12}),
        (["A0 B10 C20", "A0 B10 D25", "A0 D25"], {"AB": 10, "BC": 10, "BD": 15}),
        (["A0 B10 C20", "A0 D15 C40"], {"AB": 10, "BC": 10, "AD": 15, "CD": 25}),
        (["A0 B5 C10 A18"], {"AB": 5, "BC": 5, "AC": 8}),
        (["A0 B5 C10 B15 A20"], {"AB": 5, "BC": 5}),
        (["A0 B10", "B0 C10", "A0 C11"], {"AB": 10, "BC": 10, "AC": 11}),
    ],
    ids=str,
)
def test_the_shape_of_the_track(load, trains, expected, with_km):
    case = load(HEADER, *rows(*trains, with_km=with_km))
    assert lengths(case) == expected
    assert ("segments.length_km" in case.settings.estimated) is not with_km


def test_two_routes_of_nearly_one_length_stay_apart(load):
    case = load(HEADER, *rows("A0 B15.5 C31 F60", "A0 D20 E40 F60.8"))
    assert set(lengths(case)) == {"AB", "BC", "CF", "AD", "DE", "EF"}


def test_an_order_that_rests_on_times_alone_is_doubtful(load):
    case = load(HEADER, *rows("A0 B5 D20", "A0 C12 D20", with_km=False))
    assert [segment.id for segment in case.segments if segment.doubt] == ["B-C"]


def test_passing_rows_with_no_time_tell_the_order(load):
    first = ["1,A,,08:00", "1,B,,,,no", "1,C,08:04,08:05", "1,D,08:15,"]
    second = ["2,A,,09:00", "2,B,09:12,09:13", "2,D,09:20,"]
    assert list(lengths(load(HEADER, *first, *second))) == ["AB", "BC", "CD"]


def test_a_station_in_capitals_is_the_same_station(load):
    case = load(HEADER, "1,Ash,,08:00", "1,Elm,08:10,", "2,ELM,,09:00", "2,Ash,09:10,")
    assert lengths(case) == {"AshElm": 10}
    assert any('"ELM" is taken for "Elm"' in note.cause for note in case.notes)


def test_track_in_several_parts_is_noted(load):
    assert any("in 2 parts" in note.cause for note in load(HEADER, *rows("A0 B5", "C0 D5")).notes)


def test_a_blank_distance_at_every_origin_is_nothing(load):
    case = load(HEADER, "1,A,,08:00,", "1,B,08:10,,7", "1,C,08:17,,12")
    assert lengths(case) == {"AB": 7, "BC": 5}


def test_distances_from_the_row_before(load):
    case = load(HEADER, "1,A,,08:00,0", "1,B,08:10,,10", "1,C,08:17,,7", "1,D,08:26,,9")
    assert lengths(case) == {"AB": 10, "BC": 7, "CD": 9}


@pytest.mark.parametrize("seed", range(20))
def test_any_calls_along_one_line_give_that_line(load, seed):
    rng = random.Random(seed)
    posts = dict(zip("ABCDEFGHIJKL", accumulate(rng.choices(range(2, 15), k=12)), strict=True))
    trains = []
    for _ in range(rng.randint(2, 6)):
        calls = ["A", *sorted(rng.sample("BCDEFGHIJK", rng.randint(0, 6))), "L"]
        trains.append(" ".join(f"{s}{posts[s]}" for s in calls[:: rng.choice((1, -1))]))
    case = load(HEADER, *rows(*trains))
    line = pairwise(sorted(station.id for station in case.stations))
    assert lengths(case) == {a + b: posts[b] - posts[a] for a, b in line}
