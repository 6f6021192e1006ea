"""Exports: what they look like, and that they read as the same case."""

import io
import random
from datetime import date, datetime, timedelta
from itertools import pairwise
from pathlib import Path

import openpyxl
import pytest

from solvers.files import bundled_cases, load_case
from solvers.files.cases.reading import read_case
from solvers.files.writing import (
    Table,
    case_bytes,
    case_tables,
    csv_bytes,
    save_case,
    sheet_of,
    template_bytes,
    workbook_bytes,
)
from solvers.railway import (
    Call,
    Case,
    Closure,
    CostRule,
    Demand,
    Holiday,
    InputError,
    Ridership,
    Route,
    RunCost,
    Scenario,
    Segment,
    Settings,
    Station,
    Train,
    TrainType,
    YardArrival,
    YardDeparture,
)
from solvers.railway.validation import TABLES
from solvers.repathing import solve

WORDS = [
    *("NA", "007", "7", "7.0", "1e5", "Total", "'Total", "sum", "-", "--", "#N/A", "'#N/A", "km"),
    *("m", "(t)", "id", "name", "from", "arrives", "ID", "太原", "Łódź", "a,b", "a;b;c", "a\tb"),
    *('say "hi" ,ok', '"', "two\nlines", "=1+1", "'=x", "+1", "-5", "-x", "@a", "'", "a|b", "c\\"),
    *("from|to|id|km", "_x0041_", "<r>x</r>", "TRUE", "08:00", "sep=;", "```"),
]
NUMBERS = [0, 1.234, 1e-9, 0.1 + 0.2, 1234, 123.456, 1e12, 2 / 3]


def awkward_case(seed):
    rng = random.Random(seed)

    def ids(count):
        return rng.sample(WORDS, count)

    def word():
        return rng.choice(WORDS)

    def number():
        return rng.choice(NUMBERS)

    def some(**fields):
        return {name: value for name, value in fields.items() if rng.random() < 0.5}

    places, lines, (kind,), (train,) = ids(5), ids(4), ids(1), ids(1)
    times = sorted(rng.uniform(0, 7000) for _ in places)
    directions = ids(3)
    return Case(
        settings=Settings(
            name=word(),
            **some(
                note=word(),
                estimated=ids(2),
                detach_min=number(),
                lag_mean_min=-1.234,
                confidence=0.975,
                period_start=times[0],
            ),
        ),
        stations=[
            Station(
                id=p,
                **some(name=word(), capacity=3, loop=False),
                **rng.choice([{}, {}, {"x": -number(), "y": number()}]),
            )
            for p in places
        ],
        segments=[
            Segment(
                id=line, start=a, end=b, length_km=number(), **some(rail_type="a|b", one_way=True)
            )
            for line, (a, b) in zip(lines, pairwise(places), strict=True)
        ],
        train_types=[TrainType(id=kind, **some(name=word(), rail_types=ids(2), priority=-1))],
        trains=[
            Train(
                id=train,
                type=kind,
                origin=places[0],
                destination=places[-1],
                **some(route=lines, count=0, accuracy="very accurate"),
            )
        ],
        timetable=[
            Call(train=train, station=place, **some(arrives=time, stops=False))
            for place, time in zip(places, times, strict=True)
        ],
        costs=[CostRule(id=word(), kind="social", per="km", mode=number(), **some(segment=lines))],
        closures=[Closure(**rng.choice([{"segment": lines[1]}, {"station": places[1]}]))],
        routes=[
            Route(id=name, segments=lines[:length], **some(damping=1.234, origin=places[0]))
            for length, name in enumerate(ids(3), 1)
        ],
        yard_arrivals=[
            YardArrival(
                id=name,
                wagons={d: rng.randrange(3) for d in rng.sample(directions, 2)},
                **some(arrives=1500),
            )
            for name in ids(3)
        ],
        yard_departures=[
            YardDeparture(
                id=word(),
                departs=1600,
                directions=directions,
                size_min=0,
                size_low=1,
                size_high=1,
                size_max=2,
            )
        ],
        ridership=[
            Ridership(
                time=datetime(2024, 4, 3) + timedelta(minutes=rng.choice([0, 60, times[1]])),
                passengers=number(),
                **some(origin=places[0]),
            )
        ],
        holidays=[Holiday(date=date(2024, 4, 3), **some(name=word()))],
        demand=[Demand(origin=places[0], destination=places[1], passengers=number())],
        run_costs=[RunCost(train_type=kind, start=places[0], end=places[1], loaded_cost=number())],
    )


def contents(case):
    return {table: getattr(case, table) for table in ("settings", *TABLES, "notes")}


def through_grid(case):
    tables = case_tables(case, complete=True)
    return read_case([sheet_of(name, table) for name, table in tables.items()], case.settings.name)


def assert_survives(case, folder, names=("case", "case.zip", "case.xlsx")):
    assert contents(through_grid(case)) == contents(case)
    for name in names:
        save_case(case, folder / name)
        assert contents(load_case(folder / name)) == contents(case), name


@pytest.mark.parametrize("seed", range(30))
def test_awkward_cases_survive(seed, tmp_path):
    assert_survives(awkward_case(seed), tmp_path)


@pytest.mark.parametrize(("name", "label"), [("Total", ""), ("id", "name"), ("-", "-"), ("m", "")])
def test_data_that_looks_like_totals_a_header_or_units(name, label, tmp_path):
    stations = [Station(id=name, name=label)]
    assert_survives(Case(settings=Settings(name="One"), stations=stations), tmp_path)


def test_an_empty_case_survives(tmp_path):
    assert_survives(Case(settings=Settings(name="Empty")), tmp_path)


@pytest.mark.parametrize("name", bundled_cases())
def test_bundled_cases_survive(name, tmp_path):
    assert_survives(load_case(name), tmp_path)


def test_reference_cases_survive(shared, tmp_path):
    for settings in shared.glob("cases/*/settings.csv"):
        assert_survives(load_case(settings.parent), tmp_path, ["case.zip", "case.xlsx"])


def test_records_survive_json():
    case = awkward_case(1)
    for row in [case.settings, *(row for table in TABLES for row in getattr(case, table))]:
        assert type(row).model_validate(row.model_dump(mode="json", exclude_defaults=True)) == row


def test_a_route_too_long_for_a_sheet(tmp_path):
    line = "s" * 99
    case = Case(
        settings=Settings(name="Shuttle"),
        stations=[Station(id="A"), Station(id="B")],
        segments=[Segment(id=line, start="A", end="B", length_km=1)],
        routes=[Route(id="1", segments=[line] * 1500)],
    )
    assert_survives(case, tmp_path, ["case.zip"])
    with pytest.raises(InputError, match=r"routes, row 2, column route: .*32,767.*zip"):
        case_bytes(case, ".xlsx")


def test_tables_are_those_of_a_clean_file(load, tiny):
    written = {name: csv_bytes(table) for name, table in case_tables(load()).items()}
    assert written == {n: t.replace("\n", "\r\n").encode("utf-8-sig") for n, t in tiny.items()}


def test_a_grid_keeps_its_row_numbers():
    with pytest.raises(InputError, match="stations, row 3, column capacity: -1 is negative"):
        read_case([sheet_of("stations", Table(["id", "capacity"], [[None, ""], ["A", -1]]))], "")


def test_csv_guards_text_but_not_numbers():
    table = Table(["=h"], [["=1+1"], ["@a"], ["-x"], ["'tis"], [-1.5], ["-0.25"]])
    lines = csv_bytes(table).decode("utf-8-sig").split()
    assert lines == ["'=h", "'=1+1", "'@a", "'-x", "'tis", "-1.5", "-0.25"]


def test_a_workbook_has_numbers_as_numbers_and_the_rest_as_text(load):
    case = load(stations="id,name,lat,lon\nA,=1+1,51.5,-0.25\nB,,,\nC,,,\n")
    book = openpyxl.load_workbook(io.BytesIO(case_bytes(case, ".xlsx")))
    assert [(cell.value, cell.data_type) for cell in book["stations"][2]] == [
        ("A", "s"),
        ("=1+1", "s"),
        (51.5, "n"),
        (-0.25, "n"),
    ]
    assert [cell.value for cell in book["timetable"][2]] == ["7", "A", None, "08:05"]
    assert (book["trains"].freeze_panes, book["trains"]["A1"].font.b) == ("A2", True)


def test_sheet_names_are_made_legal():
    tables = dict.fromkeys(["a/b", "A:B", "x" * 40], Table(["n"], [[float("nan")]]))
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(tables)))
    assert book.sheetnames == ["a b", "A B 2", "x" * 31]


def test_the_template_is_explained_and_can_be_repathed(tmp_path):
    (path := tmp_path / "template.xlsx").write_bytes(template_bytes())
    case = load_case(path)
    assert case.warnings == ()
    plan = solve(case, Scenario(closures=(Closure(segment="A-B"),)))
    assert [each.segments for each in plan.assignments] == [("A-D", "D-C")]
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Read me", "settings", *TABLES]
    assert book["segments"]["A1"].comment.text.startswith("Unique among the segments.")
    units = book["costs"].data_validations.dataValidation[1].formula1
    assert units == '"km,train,minute,stop,passenger_minute"'


def files_in(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_saving_over_a_case_removes_only_its_tables(write):
    folder = write(costs=None, **{"Costs.CSV": "id", "budget.csv": "a,b", "trains.pdf": "%PDF"})
    save_case(Case(stations=[Station(id="A")]), folder)
    assert set(files_in(folder)) == {"settings.csv", "stations.csv", "budget.csv", "trains.pdf"}


def test_a_workbook_that_would_join_the_saved_case_is_not_deleted(write):
    with pytest.raises(InputError, match=r"It holds demand\.xlsx"):
        save_case(Case(), write(**{"demand.xlsx": "mine"}))


def test_a_failure_leaves_the_folder_as_it_was(write, monkeypatch):
    folder, move = write(), Path.replace
    before = files_in(folder)

    def fail_late(source, target):
        if (source.name, Path(target).name) == ("new", "trains.csv"):
            raise PermissionError(13, "Permission denied")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", fail_late)
    with pytest.raises(InputError, match="cannot be written: Permission denied"):
        save_case(awkward_case(0), folder)
    assert files_in(folder) == before


@pytest.mark.parametrize(
    ("name", "cause"),
    [("a.xls", 'saved as ".xls"'), ("a.csv", 'saved as ".csv"'), ("file/a.zip", "be written")],
)
def test_places_that_cannot_be_saved_to(tmp_path, name, cause):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=cause):
        save_case(Case(), tmp_path / name)
    assert files_in(tmp_path) == {"file": b""}
