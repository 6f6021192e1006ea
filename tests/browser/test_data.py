"""Importing, editing, exporting and keeping, with real clicks."""

import csv
import re

import pytest
from playwright.sync_api import expect

from solvers.files import load_case
from tests.browser.conftest import servers
from tests.browser.driver import serving

OPENING, WITHOUT_5_6 = 1_270_698, 3_404_335


@pytest.fixture(scope="module")
def server():
    with servers() as address_of:
        yield address_of


def show_table(tab, name):
    tab.page.click("nav [data-workspace=data]")
    tab.page.click(f"[data-table={name}]")
    tab.settle()


def type_in_cell(tab, row_text, column, text):
    row = tab.page.locator("#editor .ag-row", has_text=row_text).first.get_attribute("row-id")
    heading = tab.page.locator("#editor .ag-header-cell", has_text=column).first
    field = heading.get_attribute("col-id")
    tab.page.dblclick(f"#editor [row-id='{row}'] [col-id={field}]")
    tab.page.keyboard.press("Control+a")
    tab.page.keyboard.type(text)
    tab.page.keyboard.press("Enter")
    tab.settle()


def save_scenario(tab, name):
    tab.page.click("#scenarios")
    tab.page.get_by_label("Scenario name").fill(name)
    tab.page.keyboard.press("Enter")
    tab.settle()


def test_untidy_spreadsheets_become_a_case_once_a_column_is_picked(paper, tmp_path):
    lines, trains = tmp_path / "Strecken.csv", tmp_path / "trains.csv"
    text = (
        "Netz 2024\n\nSource;Target;Entfernung XY\nKöln;Bonn;30,5\nKöln;Düren;40\nDüren;Bonn;50\n"
    )
    lines.write_text(text, encoding="utf-16")
    trains.write_text("id,type,origin,destination,route\nRE5,re,Köln,Bonn,Köln|Bonn\n", "utf-8")
    paper.upload(lines, trains)
    expect(paper.page.get_by_role("button", name="Open this case")).to_be_disabled()
    for box, value in (("Table", "segments"), ("Column 3", "length_km")):
        paper.page.get_by_label(f"{box} of Strecken.csv").select_option(value)
        paper.settle()
    expect(paper.page.locator(".verdict .counts")).to_contain_text("3 segments")

    paper.press("Open this case")
    paper.shows(305, planned=1)
    paper.click("segment:Köln-Bonn")
    paper.shows(diverted=1)
    assert paper.column("outcome") == ["via Düren"]


def test_a_failed_import_lists_its_problems_and_changes_nothing(paper, tmp_path):
    (file := tmp_path / "segments.csv").write_text("from,to,km,capacity\nA,B,x,1\nB,C,2,-1\n")
    before = paper.page.request.get(f"{paper.page.url}_scenarios").json()
    paper.upload(file)
    places = ["segments.csv, row 2, column km", "segments.csv, row 3, column capacity"]
    expect(paper.page.locator(".verdict .problems b")).to_have_text(places)
    paper.press("Cancel")
    paper.shows(OPENING)
    assert paper.page.request.get(f"{paper.page.url}_scenarios").json() == before


def test_unlisted_stations_are_added_and_a_day_is_chosen(paper, tmp_path):
    calls = "1,Mon-Fri,A,08:00\n1,Mon-Fri,B,08:10\n1,Sat,A,09:00\n1,Sat,B,09:10\n1,Sat,C,09:20\n"
    tables = {
        "stations": "id,name\nA,Alder\nB,Birch\n",
        "segments": "from,to,km\nA,B,5\n" + "B,C,7\n" * 120,
        "timetable": f"train,days,station,departs\n{calls}",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text)
    paper.upload(*tmp_path.glob("*.csv"))
    verdict = paper.page.locator(".verdict")
    expect(verdict).to_contain_text("120 problems to mend first")
    paper.press("Add 1 station")
    expect(verdict).to_contain_text(re.compile("3 stations.*2 calls"))
    paper.page.get_by_label("Day", exact=True).select_option(label="Saturday")
    expect(verdict).to_contain_text(re.compile("3 stations.*3 calls"))
    paper.press("Open this case")
    paper.shows(planned=1)


def test_a_gtfs_feed_on_a_chosen_day(paper, shared):
    paper.upload(shared / "real/gtfs-caltrain-2016/caltrain_20160406.zip")
    paper.page.get_by_label("Service day").select_option("2016-04-13")
    paper.settle()
    expect(paper.page.locator(".verdict")).to_contain_text("92 trains")
    paper.press("Open this case")
    paper.shows(planned=92, cancelled=0)
    expect(paper.page.locator("#summary")).to_contain_text("estimates")
    paper.click(paper.map("cy.edges().max(e => e.data('span') * e.data('use')).ele.id()"))
    expect(paper.page.locator("#count-cancelled")).not_to_have_text("0")


def test_an_edit_is_checked_can_be_undone_and_survives_a_reload(paper):
    show_table(paper, "segments")
    type_in_cell(paper, "5-6", "capacity", "-2")
    expect(paper.page.locator("#draft")).to_contain_text("segments, row 5, column capacity")
    expect(paper.page.locator("#editor .faulty")).to_have_text("-2")
    expect(paper.page.get_by_role("button", name="Save as my own case")).to_be_disabled()
    paper.page.click("#undo")
    paper.settle()
    expect(paper.page.locator("#editor .faulty")).to_have_count(0)

    type_in_cell(paper, "5-6", "capacity", "0")
    paper.page.on("dialog", lambda warning: warning.accept())
    paper.page.reload()
    paper.press("Save as my own case")
    expect(paper.page.locator("#draft")).to_contain_text("Saved on this computer")
    paper.press("Repath")
    paper.shows(WITHOUT_5_6)

    show_table(paper, "segments")
    paper.press("Fill column")
    paper.answer("Fill", column="capacity", text="0")
    paper.press("Save")
    paper.press("Earlier saves")
    paper.answer("Go back")
    paper.press("Repath")
    paper.shows(WITHOUT_5_6)


def test_a_station_and_a_segment_are_added_on_the_map(paper):
    show_table(paper, "segments")
    paper.press("Add station")
    (x1, y1), (x2, y2) = paper.point("station:1"), paper.point("station:6")
    paper.page.mouse.click((x1 + x2) / 2, (y1 + y2) / 2)
    paper.answer("Add", title="=Suqian")
    for end, length in (("station:1", "100"), ("station:3", "")):
        paper.press("Add segment")
        paper.click("station:=Suqian")
        paper.click(end)
        paper.answer("Add", length_km=length)
    paper.press("Save as my own case")
    expect(paper.page.locator("#draft")).to_contain_text("Saved on this computer")
    paper.press("Repath")
    paper.shows(diverted=10)
    assert paper.column("outcome")[0] == "via =Suqian"

    paper.press("Export")
    case = load_case(paper.download("The case, as saved: Excel").path())
    added = case.station["=Suqian"]
    assert (32.5 < added.lat < 33.8, 117.5 < added.lon < 118.6) == (True, True)
    assert 100 < case.segments[-1].length_km < 220


def test_results_and_the_map_are_exported(paper):
    paper.press("Export")
    download = paper.download("Trains: CSV")
    assert download.suggested_filename.endswith("trains.csv")
    first = next(csv.DictReader(download.path().read_text("utf-8-sig").splitlines()))
    assert (first["train"], first["route"]) == ("G301", "1-2|2-5|5-6|6-3")
    assert paper.download("The map, as shown: PNG").path().read_bytes().startswith(b"\x89PNG")


def test_a_scenario_has_a_link_and_outlives_the_server(visit, tmp_path):
    with serving("beijing-shanghai", "--data-dir", tmp_path) as address:
        tab = visit(address=address)
        tab.click("segment:5-6")
        save_scenario(tab, "Flood <b>")
        expect(tab.page.locator("#scenarios")).to_have_text("Flood <b>")
        link = tab.page.get_by_role("link", name="Flood <b>").get_attribute("href")
        tab.page.goto("about:blank")

    with serving("--data-dir", tmp_path) as address:
        tab = visit(address=address + link.rpartition("/")[2])
        tab.shows(WITHOUT_5_6)
        expect(tab.page.locator("#scenarios")).to_have_text("Flood <b>")
        tab.page.click("#scenarios")
        tab.press("Rename")
        tab.answer("Save", title="Flood")
        tab.press("Copy")
        tab.answer("Save")
        names = tab.page.locator("#scenario-list a")
        expect(names).to_have_text(["Flood (copy)", "Flood"])
        tab.page.get_by_role("button", name="Delete", exact=True).last.click()
        tab.answer("Delete")
        expect(names).to_have_text(["Flood (copy)"])
        names.click()
        for name, count in (("Flood (copy)", 1), ("Storm", 2)):
            save_scenario(tab, name)
            expect(names).to_have_count(count)
            tab.page.keyboard.press("Escape")
        tab.page.goto("about:blank")


def test_two_tabs_saving_one_scenario_keep_both(paper, visit):
    save_scenario(paper, "Shared")
    expect(paper.page.locator("#scenarios")).to_have_text("Shared")
    other = visit(address=paper.page.get_by_role("link", name="Shared").get_attribute("href"))
    paper.page.keyboard.press("Escape")
    for tab, segment in ((paper, "segment:5-6"), (other, "segment:1-2")):
        tab.click(segment)
        expect(tab.page.locator("#scenarios")).to_have_text("Shared (changed)")
        save_scenario(tab, "Shared")
    expect(other.page.locator("dialog.question")).to_contain_text("changed or deleted elsewhere")
    other.answer("Save")
    other.page.get_by_role("link", name=re.compile("^Shared$")).click()
    other.shows(WITHOUT_5_6)
    other.page.click("#scenarios")
    other.page.get_by_role("link", name="Shared (mine)").click()
    other.shows(1_341_408)
