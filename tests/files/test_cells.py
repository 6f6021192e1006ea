"""Headings, units and the ways of writing a value."""

import pytest


def segments(first, second="2", separator=";", heading="length_km"):
    rows = [("id", "from", "to", heading), ("ab", "A", "B", first), ("bc", "B", "C", second)]
    return "".join(separator.join(f'"{cell}"' for cell in row) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("text", "other", "separator", "km"),
    [
        ("12,5", "2", ",", 12.5),
        ("1.234", "2", ",", 1.234),
        ("1,234", "2.5", ",", 1234),
        ("1,234", "2,5", ";", 1.234),
        ("1.234", "2,5", ";", 1234),
        ("1.234", "0.729", ";", 1.234),
        ("1.234,5", "2", ";", 1234.5),
        ("1,234.5", "2", ";", 1234.5),
        ("1\xa0234,5", "2", ";", 1234.5),
        ("1'234", "2", ";", 1234),
        ("1.2E+01", "2", ";", 12),
        ("\uff11\uff12", "2", ";", 12),
        ("700 m", "2", ";", 0.7),
    ],
)
def test_numbers(load, text, other, separator, km):
    assert load(segments=segments(text, other, separator)).segment["ab"].length_km == km


@pytest.mark.parametrize(("text", "separator"), [("1,234", ","), ("1,234", ";"), ("1.234", ";")])
def test_ambiguous_numbers(problems, text, separator):
    (problem,) = problems(segments=segments(text, separator=separator))
    assert "is ambiguous" in problem
    assert "Write 1234, or 1.2340" in problem


def test_a_columns_kind_or_range_can_settle_a_number(load):
    stations = load(stations="id;lat;lon\nA;51,477;4,731\nB\nC\n").stations
    assert (stations[0].lat, stations[0].lon) == (51.477, 4.731)
    assert load(stations="id;capacity\nA;1.200\nB\nC\n").stations[0].capacity == 1200


@pytest.mark.parametrize("text", ["NaN", "inf", "1e999", "n/a", "1_0", "1,2,3", "12 kg"])
def test_not_numbers(problems, text):
    assert problems(segments=segments(text)) == [
        f'segments.csv, row 2, column length_km: "{text}" is not a number. Enter a number.'
    ]


@pytest.mark.parametrize(
    ("heading", "km"),
    [("KM", 5), ("Length (km)", 5), ("distance [m]", 0.005), ("length_miles", 8.04672)],
)
def test_units_in_headings(load, heading, km):
    assert load(segments=segments("5", heading=heading)).segment["ab"].length_km == km


def test_a_row_of_units(load):
    case = load(segments="id,from,to,length\n-,-,-,m\nab,A,B,700\nbc,B,C,1\n")
    assert [segment.length_km for segment in case.segments] == [0.7, 0.001]


def test_unknown_unit(problems):
    (problem,) = problems(segments=segments("5", heading="length (chains)"))
    assert 'The unit "chains" is not known' in problem


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("8:05", 485),
        ("08:05:30", 485.5),
        ("8h05", 485),
        ("24:02", 1442),
        ("100:15:00", 6015),
        ("8:05 PM", 1205),
        ("12:05 a.m.", 5),
        ("12 pm", 720),
        ("1 day, 0:02:00", 1442),
    ],
)
def test_times(load, text, minutes):
    assert load(settings=f'key,value\nPeriod End,"{text}"\n').settings.period_end == minutes


@pytest.mark.parametrize("text", ["8.05", "805", "8:65", "14:00 am", "03/04/2024 08:05"])
def test_not_times(problems, text):
    (problem,) = problems(settings=f"key,value\nname,X\nperiod_end,{text}\n")
    assert problem.startswith(f'settings.csv, row 3, column value: "{text}" is not a time.')


def test_yes_and_no(load):
    case = load(train_types="id,electric\nE,TRUE\nF,No\nG,1\nH,0\nI,\n")
    assert [kind.electric for kind in case.train_types] == [True, False, True, False, False]


def test_choices_in_any_case(load):
    case = load(trains="id,type,origin,destination,accuracy\n7,E,A,C,Very_Accurate\n")
    assert case.trains[0].accuracy == "very accurate"


def test_ids_are_text(load):
    assert list(load(train_types="id\nE\nNA\n007\n7\n").train_type) == ["E", "NA", "007", "7"]


def test_near_misses_are_noted(load):
    case = load(stations="id,capacty\nA,1\nB,\nC,\n", settings="key,value\ncurency,EUR\n")
    assert [note.remedy.partition("?")[0] for note in case.notes] == [
        'Did you mean "capacity"',
        'Did you mean "currency"',
    ]
