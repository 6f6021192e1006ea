"""Long tables are read in batches and checked in bulk, which must not show in the result."""

import gc
from dataclasses import replace

import pytest

from solvers.files import case_from_frames, case_to_frames, load_case, read_case, sheets_in
from solvers.railway import Case, InputError, Settings, Station, validated

ROWS = 1200


def stations(changes=None, header="id,name,capacity"):
    """The case in a long table, with other text in some rows, by their numbers."""
    lines = {n: f"S{n},{'' if n % 3 else 'Elm'},{n % 7 or ''}" for n in range(2, ROWS + 2)}
    text = "\n".join([header, *(lines | (changes or {})).values()])
    return read_case(sheets_in({"stations.csv": text.encode()}), "long")


def faults(changes):
    with pytest.raises(InputError) as raised:
        stations(changes)
    return [(problem.row, problem.column) for problem in raised.value.problems]


def test_rows_are_the_same_whether_or_not_their_batch_has_an_odd_one():
    regular, odd = stations(), stations({700: "S700"})
    assert odd.stations == regular.stations
    assert regular.station["S21"].model_fields_set == {"id", "name"}
    assert (regular.station["S1201"].name, regular.station["S1201"].capacity) == ("", 4)


def test_faults_are_told_at_their_rows_in_any_batch():
    changes = {3: "S3,,x", 502: "S502,,-1", 1201: "S1201,,x"}
    assert faults(changes) == [(3, "capacity"), (502, "capacity"), (1201, "capacity")]


def test_a_fault_shortly_before_an_unreadable_row_is_told_too():
    assert faults({599: "S599,,x", 601: 'S601,"Elm,'}) == [(599, "capacity"), (601, "")]


def test_a_formulas_error_is_not_taken_for_earlier_text_that_is_spelt_the_same():
    assert faults({4: "S4,'#N/A,", 5: "S5,#N/A,"}) == [(5, "name")]


@pytest.mark.parametrize("row", ["S9 ,Oak,1", "S9,\tOak,1", 'S9," Oak",1', "S9,Oak\u3000,1 "])
def test_one_padded_cell_is_trimmed(row):
    assert stations({9: row}).station["S9"] == Station(id="S9", name="Oak", capacity=1)


def test_only_the_last_row_is_one_of_totals_even_at_the_end_of_a_batch():
    case = stations({501: "Sum,,5", ROWS + 1: "Total,,9"})
    assert "Sum" in case.station
    assert [note.row for note in case.notes] == [ROWS + 1]


def test_reading_leaves_the_collector_on_after_an_error():
    faults({3: "S3,,x"})
    assert gc.isenabled()


def test_changing_a_copy_leaves_the_rows_that_were_made_with_it():
    first, second = validated(Station, [{"id": "A"}, {"id": "B"}])
    assert first.model_copy(update={"name": "Ash"}).model_fields_set == {"id", "name"}
    assert first.model_fields_set == second.model_fields_set == {"id"}


def test_a_copy_of_a_case_is_checked_again_only_if_a_table_differs(monkeypatch):
    case = load_case("corridor")
    with pytest.raises(InputError, match="There is no station"):
        replace(case, stations=case.stations[1:])
    monkeypatch.setattr("solvers.railway.case.find_errors", None)
    assert replace(case, settings=Settings(name="Other")).trains is case.trains


def test_a_frames_blank_rows_keep_their_numbers():
    frame = case_to_frames(Case(stations=[Station(id=name, capacity=1) for name in "ABC"]))
    table = frame["stations"].astype(object)
    table.iloc[0], table.loc[table.index[2], "capacity"] = None, "x"
    with pytest.raises(InputError) as raised:
        case_from_frames({"stations": table})
    assert [problem.row for problem in raised.value.problems] == [3]
