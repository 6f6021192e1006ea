"""What takes more than one row to read: names, routes, midnight, and the list of problems."""

import pytest

TRAINS = "id,type,origin,destination,route\n"
CALLS = "train,station,arrives,departs\n"


def test_all_problems_are_told_at_once_and_nothing_follows_from_them(problems):
    assert problems(
        stations="id,lat,lon\nA,95,0\nB,,\nC,,\n",
        segments="id,from,to,length_km,capacity\nab,A,B,,\n\nbc,B,C,1,-3\ncd,C,Dover,1,\n",
        trains=TRAINS + "7,E,A,C,ab|bc\n8,E,A,C,bc\n",
        costs="id,kind,per,low,mode,high\nrun,running,km,14,10,13\n",
    ) == [
        "costs.csv, row 2, column low: The low value (14) is above the high value (13). "
        "Change them so that low ≤ mode ≤ high.",
        "segments.csv, row 2, column length_km: The cell is blank. Enter a value.",
        "segments.csv, row 4, column capacity: -3 is negative. "
        "Enter 0 or more, or leave it blank for unlimited.",
        'segments.csv, row 5, column to: There is no station "Dover". '
        "Use an id from the stations table, or add it there.",
        "stations.csv, row 2, column lat: 95 is above 90. Enter 90 or less, or leave it blank.",
        'trains.csv, row 3, column route: The route of train "8" does not connect: it is at "A", '
        'and the next segment, "bc", joins "B" and "C". '
        "List every segment from origin to destination, in running order.",
    ]


@pytest.mark.parametrize(
    ("table", "text", "column"),
    [
        ("stations", "lat,lon\n1,1\n2,2\n", "id"),
        ("segments", "id,from,to,lenght\nab,A,B,1\nbc,B,C,2\n", "length_km"),
        ("segments", "id,from,km\nab,A,1\nbc,B,1\n", "to"),
        ("costs", "id,kind,per,low\nrun,running,km,5\n", "mode"),
    ],
)
def test_a_missing_column_is_told_once(problems, table, text, column):
    (problem,) = problems(**{table: text})
    assert problem.startswith(f"{table}.csv, row 1, column {column}: This column is missing.")


def test_a_faulty_cell_does_not_make_its_row_contradict_itself(problems):
    (problem,) = problems(costs="id,kind,per,low,mode\nrun,running,km,5,ten\n")
    assert "column mode" in problem


def test_a_column_full_of_faults_is_abridged(problems):
    listed = problems(train_types="id,seats\nE,\n" + "".join(f"{n},x\n" for n in range(80)))
    assert len(listed) == 51
    assert "30 more problems" in listed[-1]


def test_names_where_ids_are_expected(load, assert_tiny):
    assert_tiny(load(trains=TRAINS + "7,express,Aston,CARLTON,Aston | Barton | C\n"))


def test_an_id_written_as_a_decimal(load, tiny, assert_tiny):
    assert_tiny(load(timetable=tiny["timetable"].replace("7,", "7.0,")))


def test_a_name_that_two_stations_have(problems):
    assert problems(
        stations="id,name\nA,Central\nB,Central\nC,\n", trains=TRAINS + "7,E,Central,C,\n"
    ) == [
        'trains.csv, row 2, column origin: 2 stations have the name "Central". '
        'Use the id of the one you mean: "A", "B".'
    ]


def test_a_route_of_stations_takes_the_shortest_segment_that_the_train_may_use(load):
    case = load(
        segments="id,from,to,km,one_way,electrified\n"
        "against,B,A,1,yes,\nunwired,A,B,2,,no\nlong,A,B,9,,\nshort,B,A,5,,\nbc,B,C,1,,\n",
        trains=TRAINS + "7,E,A,C,A|B|C\n",
    )
    assert case.trains[0].route == ("short", "bc")


def test_numbered_routes_are_segments_if_they_connect_as_such(load):
    case = load(
        stations=None,
        timetable=None,
        segments="id,from,to,km\n1,1,2,1\n2,2,3,1\n3,3,4,1\n",
        trains=TRAINS + "a,E,1,3,1|2\nb,E,1,3,1|2|3\n",
    )
    assert [train.route for train in case.trains] == [("1", "2"), ("1", "2")]


@pytest.mark.parametrize(
    ("route", "cause"),
    [
        ("A|C", 'no segment joins "A" and "C"'),
        ("B|C", 'it starts at "B"'),
        ("A|B", 'it ends at "B"'),
        ("A|X|C", 'There is no station "X"'),
        ("ab|x", 'There is no segment "x"'),
    ],
)
def test_broken_routes(problems, route, cause):
    (problem,) = problems(trains=f"{TRAINS}7,E,A,C,{route}\n")
    assert problem.startswith("trains.csv, row 2, column route:")
    assert cause in problem


def test_a_train_that_passes_midnight(load):
    calls = load(timetable=CALLS + "7,A,,23:58\n7,B,00:04,0:05\n7,C,01:00,\n").timetable
    assert [(c.arrives, c.departs) for c in calls] == [(None, 1438), (1444, 1445), (1500, None)]


def test_a_small_step_back_is_an_error(problems):
    (problem,) = problems(timetable=CALLS + "7,A,,08:30\n7,B,08:20,\n")
    assert problem.startswith('timetable.csv, row 3, column arrives: Train "7" goes back in time')


def test_spans_that_pass_midnight(load):
    case = load(
        settings="key,value\nperiod_start,06:00\nperiod_end,02:00\n",
        closures="segment,from,until\nab,23:00,01:00\n",
    )
    assert (case.settings.period_end, case.closures[0].until, len(case.notes)) == (1560, 1500, 2)


def test_absent_stations_and_types_are_made(load):
    case = load(stations=None, train_types=None)
    assert (list(case.station), list(case.train_type)) == (["A", "B", "C"], ["E"])
    assert len(case.notes) == 2


def test_missing_segment_ids_are_made(load):
    case = load(segments="source,target,km\nAston,B,1\nA,B,2\n", trains=None, timetable=None)
    assert list(case.segment) == ["A-B", "A-B_2"]


def test_rail_types_in_another_case_are_the_same(load):
    case = load(
        segments="id,from,to,km,rail_type\nab,A,B,1,fast\nbc,B,C,1,Fast\n",
        train_types="id,rail_types\nE,FAST\n",
    )
    assert [segment.rail_type for segment in case.segments] == ["fast", "fast"]
    assert case.train_types[0].rail_types == ("fast",)


def test_trains_without_a_type_column(load):
    trains = "train,from,to\n7,A,C\n"
    assert load(trains=trains).trains[0].type == "E"
    case = load(trains=trains, train_types=None)
    assert (case.trains[0].type, list(case.train_type), len(case.notes)) == ("train", ["train"], 1)


def test_a_timetable_implies_its_trains_but_not_their_routes(load):
    (train,) = load(trains=None, timetable=CALLS + "9,Aston,,8:00\n9,B,8:10,\n").trains
    assert (train.id, train.origin, train.destination, train.route) == ("9", "A", "B", ())


def test_an_unknown_station_of_an_implied_train_is_told_once(problems):
    (problem,) = problems(trains=None, timetable=CALLS + "9,A,,8:00\n9,X,8:10,\n")
    assert problem.startswith('timetable.csv, row 3, column station: There is no station "X".')


def test_lengths_are_estimated_from_positions(load):
    case = load(
        stations="id,lat,lon\nA,0,0\nB,0,1\nC,2,1\n", segments="id,from,to\nab,A,B\nbc,B,C\n"
    )
    assert [segment.length_km for segment in case.segments] == [111.195, 222.39]
    assert (case.settings.estimated, len(case.notes)) == (("segments.length_km",), 1)


@pytest.mark.parametrize(
    ("stations", "start"),
    [
        ("id,lat,lon\nA,0,0\nB,0,1\nC,,\n", "row 3, column length_km: The segment has no length"),
        ("id,x,y\nA,0,0\nB,0,1\nC,2,1\n", "row 1, column length_km: This column is missing"),
    ],
)
def test_lengths_that_cannot_be_estimated(problems, stations, start):
    (problem,) = problems(stations=stations, segments="id,from,to\nab,A,B\nbc,B,C\n")
    assert problem.startswith(f"segments.csv, {start}")
