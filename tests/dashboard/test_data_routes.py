"""The Data tab's and the exports' server side."""

import csv
import io
import zipfile

import openpyxl
import pytest

from dashboard.app import create_app
from dashboard.store.cases import CaseRepository
from dashboard.store.database import Database
from dashboard.workspaces import WORKSPACES
from dashboard.workspaces.data import uploads
from dashboard.workspaces.data.draft import Draft, DraftRequest
from dashboard.workspaces.parallel import tables as parallel
from solvers.files import load_case
from solvers.files.sheets import limits
from solvers.railway import InputError, Settings
from tests.repathing.tiny import triangle

SEGMENTS = b"from,to,km\nA,B,5\n"


@pytest.fixture
def cases(tmp_path):
    return CaseRepository(Database(tmp_path), "beijing-shanghai")


@pytest.fixture
def client(cases):
    return create_app(cases).server.test_client()


@pytest.fixture
def page(cases):
    """A page's request for the case that it has open."""

    def request(case="beijing-shanghai", **more):
        return {"tab": "t", "case": case, "version": cases.latest(case), "scenario": {}, **more}

    return request


def accept(client, name, content, **choices):
    client.put("/_uploads/u", query_string={"name": name}, data=content)
    return client.post("/_cases", json={"tab": "t", "token": "u", **choices}).json


def test_an_upload_is_stored_under_a_name_of_its_own(client):
    accept(client, "segments.csv", SEGMENTS)
    titles = [title for _, title in accept(client, "segments.csv", SEGMENTS)["cases"]]
    assert {"segments", "segments (2)"} <= set(titles)


def test_counts_without_a_year_are_stored_once_it_is_given(client, cases):
    counts = b"month,day,time,a_entry,a_exit\nFeb,29,08:00 - 08:59,5,-\n"
    assert "Year field" in str(accept(client, "counts-2012.csv", counts))
    assert "2013 has no 29 February" in str(accept(client, "counts-2012.csv", counts, year="2013"))
    stored = accept(client, "counts-2012.csv", counts, year="2016")
    assert stored["workspace"] == "demand"
    (count,) = cases.database.case(stored["id"], 1).ridership
    assert (str(count.time), count.origin, count.passengers) == ("2016-02-29 08:00:00", "a", 5)


def test_an_upload_can_replace_one_table_of_the_open_case(client, cases, page):
    trains = b"id,type,origin,destination\nX1,H,Xuzhou East,Hefei\n"
    case = cases.get(accept(client, "trains.csv", trains, keeping=page())["id"])
    assert ([train.destination for train in case.trains], len(case.segments)) == (["8"], 10)


def test_an_upload_past_the_limit_is_refused(client, monkeypatch):
    monkeypatch.setattr(uploads, "MOST_UPLOAD_MB", 1)
    answers = [client.put(f"/_uploads/u?name={n}.csv", data=b"x" * 600_000).json for n in "ab"]
    assert answers[0] == {}
    assert "limit of 1 MB" in answers[1]["refusal"]


def test_a_zip_that_unpacks_past_the_limit_is_refused(client, cases, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 2**20)
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("segments.csv", b"0" * 2**22)
    assert "the limit is 1 MB" in accept(client, "case.zip", packed.getvalue())["refusal"]
    assert cases.database.case_names() == {}


def test_two_tabs_editing_one_case_keep_both(client, cases, page):
    def edit(text):
        return [{"table": "trains", "set": ["0"], "column": "count", "text": text}]

    opened = page(cases.add(triangle(settings=Settings(name="Ours"))))
    client.put("/_cases", json=opened | {"edits": edit("5")})
    assert client.put("/_cases", json=opened | {"edits": edit("7")}).json["isConflict"]
    copy = client.put("/_cases", json=opened | {"edits": edit("7"), "asCopy": True, "name": "Mine"})
    assert [cases.get(case).trains[0].count for case in (opened["case"], copy.json["id"])] == [5, 7]


def drafted(edits):
    return Draft(triangle(), DraftRequest(case="", version="", edits=edits).edits)


def test_edits_add_in_place_and_delete():
    edits = [
        {"table": "stations", "add": "new", "after": "0", "cells": {"id": "Z"}},
        {"table": "segments", "delete": ["4", "5"]},
        {"table": "stations", "delete": ["4"]},
    ]
    assert list(drafted(edits).case().station) == ["A", "Z", "B", "C", "D"]


def test_references_follow_a_renamed_id():
    edits = [
        {"table": table, "set": ["0"], "column": "id", "text": new}
        for table, new in (("stations", "Aston"), ("segments", "first"))
    ]
    [train] = drafted(edits).case().trains
    assert (train.origin, train.route) == ("Aston", ("first", "BC"))


def test_a_problem_in_another_table_is_traced_to_its_cell():
    draft = drafted([{"table": "stations", "delete": ["4"]}])
    with pytest.raises(InputError) as caught:
        draft.case()
    assert [draft.cell_of(problem) for problem in caught.value.problems] == [
        {"table": "segments", "key": "4", "column": "to"},
        {"table": "segments", "key": "5", "column": "from"},
    ]


@pytest.mark.parametrize(
    ("title", "rows"),
    [
        ("Trains", 20),
        ("Load", 13),
        ("Costs", 5),
        ("Bottlenecks", 1),
        ("Routes", 2),
        ("Weight grid", 256),
    ],
)
def test_each_result_exports_in_both_forms(client, page, title, rows):
    asked = page(table=title, scenario={"closures": [{"segment": "2-3"}, {"segment": "5-6"}]})
    text = client.post("/_exports/result.csv", json=asked).data.decode("utf-8-sig")
    workbook = openpyxl.load_workbook(
        io.BytesIO(client.post("/_exports/result.xlsx", json=asked).data)
    )
    assert len(list(csv.DictReader(text.splitlines()))) == workbook[title].max_row - 1 == rows


def test_an_empty_result_is_no_file(client, page):
    refusal = client.post("/_exports/result.csv", json=page(table="New times")).json["refusal"]
    assert "There is nothing in “New times”" in refusal


@pytest.mark.parametrize(
    ("case", "closures"),
    [
        ("beijing-shanghai", []),
        ("beijing-shanghai", [{"segment": "2-3"}, {"segment": "5-6"}]),
        ("corridor", [{"segment": "Q-R"}]),
        ("corridor", [{"segment": "Q-R", "start": 480, "until": 510}]),
        ("corridor", [{"segment": "Q-R", "start": 60, "until": 70}]),
    ],
)
def test_export_offers_just_the_tables_that_have_rows(client, page, case, closures):
    asked = page(case, scenario={"closures": closures})
    client.post("/_panels/repath/plan", json=asked)
    is_timed = any("start" in closure for closure in closures)
    for tab in (tab for tab in WORKSPACES if tab.id != "options"):
        offered = client.post(f"/_exports/offered/{tab.id}", json=asked).json["titles"]
        filled = [
            title
            for title in tab.tables
            if not (is_timed and title == "Weight grid")
            and not client.post("/_exports/result.csv", json=asked | {"table": title}).is_json
        ]
        assert offered == filled


def test_a_table_is_still_found_by_its_former_title(client, page):
    former, present = (
        client.post("/_exports/result.csv", json=page("parallel-routes", table=title)).text
        for title in ("Damping rounds", "Rounds")
    )
    assert former == present
    assert present.count("\n") == 3


def test_a_name_like_a_formula_stays_text_in_results(client, cases, page):
    named = triangle(changes={"A": {"name": "=SUM(1)"}})
    asked = page(cases.add(named), table="Trains")
    workbook = openpyxl.load_workbook(
        io.BytesIO(client.post("/_exports/result.xlsx", json=asked).data)
    )
    cell = workbook["Trains"]["D2"]
    assert (cell.value, cell.data_type) == ("=SUM(1)", "s")
    assert ",'=SUM(1)," in client.post("/_exports/result.csv", json=asked).text


def test_the_template_is_a_case(client, tmp_path):
    (file := tmp_path / "template.xlsx").write_bytes(client.get("/_exports/template.xlsx").data)
    case = load_case(file)
    assert (bool(case.trains), case.warnings) == (True, ())


@pytest.mark.parametrize(("title", "rows"), list(zip(parallel.TABLES, (6, 3, 2), strict=True)))
def test_parallel_routes_export(client, page, title, rows):
    text = client.post("/_exports/result.csv", json=page("parallel-routes", table=title)).text
    assert len(text.splitlines()) - 1 == rows
