"""Routes, the yard, demand, and the dates that come with it."""

from datetime import date, datetime

import pytest

DEPARTURES = "id,departs,directions,size_min,size_low,size_high,size_max\n"
DEMAND = "origin,destination,passengers,min_trains,max_trains\n"
RUNS = "train_type,from,to,loaded_cost\n"


@pytest.mark.parametrize(
    ("route", "segments", "stations"),
    [
        ("ab|bc", ("ab", "bc"), "ABC"),
        ("bc|ab", ("bc", "ab"), "CBA"),
        ("Carlton|B|A", ("bc", "ab"), "CBA"),
        ("ab", ("ab",), "AB"),
        ("B|A", ("ab",), "BA"),
    ],
)
def test_routes(load, route, segments, stations):
    case = load(routes=f"id,route\n1,{route}\n")
    assert case.routes[0].segments == segments
    assert case.stations_on(case.routes[0]) == tuple(stations)


def test_a_yard_that_works_past_midnight(load):
    case = load(
        settings="key,value\nyard_start,18:00\nyard_end,02:00\nconfidence,95%\n",
        yard_arrivals="Train;Arrival;North;South\nstock;;4;\n1;00:10;0;9\n",
        yard_departures=DEPARTURES + "2,01:30,North,1,2,3,4\n",
    )
    assert (case.settings.yard_end, case.settings.confidence) == (1560, 0.95)
    assert [(train.arrives, train.wagons) for train in case.yard_arrivals] == [
        (None, {"North": 4}),
        (1450, {"North": 0, "South": 9}),
    ]
    assert case.yard_departures[0].departs == 1530
    assert case.warnings[-1].cause.startswith('No departure takes the direction "South"')


@pytest.mark.parametrize(
    ("table", "text", "message"),
    [
        ("routes", "id,route,damping\n1,ab,0", "damping: 0 is not above 0."),
        ("routes", "id,route,damping\n1,ab,101", "damping: 101 is above 100."),
        ("routes", "id,route\n1,|", "route: The cell is blank."),
        ("routes", "id,route\n1,A|C", 'route: Route "1" does not connect: no segment joins'),
        ("routes", "id,route,origin\n1,bc,A", 'route: Route "1" does not connect: it is at "A"'),
        ("routes", "id,route\n1,ab|x", 'route: There is no segment "x".'),
        ("settings", "key,value\nconfidence,1", "value: 1 is not below 1."),
        ("settings", "key,value\nconfidence,0", "value: 0 is not above 0."),
        ("yard_arrivals", "id,arrives,A,B\n1,8:00,2,-1", "B: -1 is negative."),
        ("yard_arrivals", "id,arrives,A\n1,8:00,2.5", "A: 2.5 is not a whole number."),
        ("yard_arrivals", "id,arrives,A,A\n1,8:00,1,2", "A: 2 columns have this heading."),
        ("yard_departures", DEPARTURES + "1,8:00,A,1,5,3,6", "size_low: size_low (5) is above"),
        ("demand", DEMAND + "A,B,-1,,", "passengers: -1 is negative."),
        ("demand", DEMAND + "A,B,1,3,2", "min_trains: min_trains (3) is above max_trains (2)."),
        ("demand", DEMAND + "A,A,1,,", 'destination: The journey starts and ends at "A".'),
        ("demand", DEMAND + "A,X,1,,", 'destination: There is no station "X".'),
        ("demand", DEMAND + "A,B,1,,\nA,B,2,,", "destination: An earlier row is also from"),
        ("run_costs", RUNS + "X,A,B,1", 'train_type: There is no train type "X".'),
        ("run_costs", RUNS + "E,A,B,1\nE,B,A,2", "loaded_cost: An earlier row has other costs"),
        ("holidays", "date\n03/04/2024", 'date: "03/04/2024" is ambiguous: it could be 3 April'),
        ("holidays", "date\n13/01/2024\n01/13/2024\n3/4/24", 'date: "3/4/24" is ambiguous'),
        ("holidays", "date\n2023-02-29", 'date: "2023-02-29" is not a date.'),
        ("holidays", "date\n2024-01-01 08:00", 'date: "2024-01-01 08:00" has a time of day.'),
    ],
)
def test_refusals(problems, table, text, message):
    (problem,) = problems(**{table: text})
    assert f", column {message}" in problem


def test_remarks_are_not_a_direction(load):
    case = load(yard_arrivals="id,arrives,A,Remarks\n1,8:00,2,often late\n")
    assert (case.yard_arrivals[0].wagons, case.notes[0].column) == ({"A": 2}, "Remarks")


def test_passengers_in_thousands(load):
    assert load(demand=DEMAND + 'A,B,"4,265",,\n').demand[0].passengers == 4265


@pytest.mark.parametrize(
    ("table", "text"), [("demand", DEMAND + ",B,1\n,B,2"), ("run_costs", RUNS + "E,,B,1\nE,,B,2")]
)
def test_blank_stations_do_not_make_rows_repeat_each_other(problems, table, text):
    assert ["The cell is blank" in problem for problem in problems(**{table: text})] == [True] * 2


def test_demand_needs_no_network(load, tiny):
    case = load(**dict.fromkeys(tiny), demand=DEMAND + "X,Y,5,,\n")
    assert (case.demand[0].origin, case.stations, case.notes) == ("X", (), ())


@pytest.mark.parametrize(
    "column",
    [
        *("2024-04-03", "2024/4/3", "20240403", "2024年4月3日", "03.04.2024", "3-Apr-24"),
        *("3rd April 2024", '"Wed, Apr 3, 2024"', "03/04/2024\n13/04/2024", "4/3/24\n4/13/24"),
    ],
)
def test_dates(load, column):
    assert load(holidays=f"date\n{column}\n").holidays[0].date == date(2024, 4, 3)


@pytest.mark.parametrize(
    ("text", "day", "hour"),
    [
        ("2024-04-13 20:00", 13, 20),
        ("2024-04-13T20:00:00.000-04:00", 13, 20),
        ("2024-04-13T20:00Z", 13, 20),
        ("4/13/2024 8:00 PM", 13, 20),
        ("13 Apr 2024 24:00", 14, 0),
        ("2024-04-13", 13, 0),
    ],
)
def test_dates_with_times(load, text, day, hour):
    (count,) = load(ridership=f"time,passengers\n{text},5\n").ridership
    assert count.time == datetime(2024, 4, day, hour)
