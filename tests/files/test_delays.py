"""Delay records. The small tables are made up."""

import pytest

from solvers.files import load_delays, read_delays
from solvers.railway import InputError


def read(text):
    return read_delays("delays.csv", text.encode())


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("delay\n1.5\n-2\n", (1.5, 0)),
        ("Train;Delay (s)\n1;90\n", (1.5,)),
        ("train,arrival_delay_seconds\n1,90\n", (1.5,)),
        ("delay code,Seconds late at stop\n7,90\n", (1.5,)),
        ("train,delay\n1,00:01:30\n2,On time\n3,4 min\n", (1.5, 0, 4)),
        ("scheduled,actual\n23:58,00:03\n00:01,23:59\n23:58,24:03\n", (5, 0, 5)),
        ("scheduled,actual\n2024-04-13 23:58,2024-04-14 00:03\n", (5,)),
        ("scheduled,actual\n2024-04-13 23:58,2024-04-13 00:03\n", (5,)),
        ("scheduled,actual\n2024-11-03T01:58-04:00,2024-11-03T01:03-05:00\n", (5,)),
        ("scheduled_arrival,scheduled_departure,actual_departure\n8:00,8:05,8:07\n", (2,)),
        ("scheduled,actual,delay\n8:00,8:05,\n8:00,8:05,4\n", (5, 4)),
        ("delay,status\n1,departed\n2,Canceled\n", (1,)),
        ("delay,cancelled\n1,no\n2,1\n", (1,)),
    ],
)
def test_ways_of_giving_a_delay(text, minutes):
    assert read(text).minutes == pytest.approx(minutes)


def test_a_bad_cell_is_a_warning_and_the_groups_stay_in_step():
    records = read(
        "line,year,kind,delay\nRed ,2018,x,1\nRed,2019,x,?!x\nBlue,2020,x,3\nRED,1,x,0\n"
    )
    assert records.minutes == (1, 3, 0)
    assert dict(records.groups) == {"line": ("Red", "Blue", "Red")}
    assert [(note.row, note.column) for note in records.notes] == [(3, "delay")]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("train,line\n1,Red\n", "No column gives delays"),
        ("train,delay (days)\n1,2\n", "unit"),
        ("train,delay\n1,long\n", "row 2, column delay"),
        ("train,delay\n", "no delays"),
    ],
)
def test_what_holds_no_delays_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_new_jersey(shared):
    records = load_delays(shared / "real" / "delays-njtransit")
    assert len(records.minutes) == len(records.groups["line"]) == 1001 - 15
    assert max(records.minutes) == pytest.approx(89, abs=0.5)
