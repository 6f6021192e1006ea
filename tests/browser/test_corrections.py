"""Correcting a station's or a segment's data from the map, with real clicks."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from solvers.files import save_case
from solvers.railway import Settings
from tests.browser.driver import serving
from tests.rescheduling.hand_built import railway

PLACES = {"A": (0, 0), "B": (10, 0), "C": (20, 0), "D": (30, 0), "E": (15, 6)}
NAME = "<b>Bridge</b>"


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """With BC closed, both trains go by E, where one train each way has room."""
    stations = {name: {"x": x, "y": y, "tracks": 2} for name, (x, y) in PLACES.items()}
    stations["B"]["name"] = NAME
    case = railway(
        {"1": "A100 B110 C120 D130", "2": "D200 C210 B220 A230"},
        stations=stations,
        segments={"BE": {"capacity": 1}},
        settings=Settings(name="Loop", estimated=["stations.tracks", "segments.tracks"]),
    )
    folder = tmp_path_factory.mktemp("corrections") / "loop"
    save_case(replace(case, costs=()), folder)
    with serving(folder) as served:
        yield served


@pytest.fixture
def tab(visit, address):
    return visit(address=address)


def choices(tab, name):
    return tab.page.locator("#place-menu").get_by_role("group", name=name, exact=True)


def correct(tab, place, name, value):
    tab.click(place, button="right")
    choices(tab, name).get_by_role("button", name=value, exact=True).click()
    tab.settle()


def present_values(tab, place):
    tab.click(place, button="right")
    values = tab.page.locator("#place-menu [aria-pressed=true]").all_text_contents()
    tab.page.keyboard.press("Escape")
    return values


def test_a_correction_keeps_the_scenario_and_the_view_and_can_be_taken_back(tab):
    tab.click("segment:BC")
    tab.shows(diverted=2, cancelled=0)
    tab.map("void cy.one('zoom', () => (window.hasZoomed = true))")
    tab.press("Zoom out")
    tab.page.wait_for_function("() => window.hasZoomed")
    view = tab.map("[cy.zoom(), cy.pan()]")

    correct(tab, "segment:BE", "Tracks", "1")
    tab.shows(diverted=1, cancelled=1)
    expect(tab.page.locator(".corrected")).to_contain_text("Saved in a copy, “Loop (corrected")
    assert tab.marked("closed") == ["segment:BC"]
    assert tab.map("[cy.zoom(), cy.pan()]") == view

    tab.press("Take back")
    tab.shows(diverted=2, cancelled=0)
    expect(tab.page.locator(".corrected")).to_contain_text("has 2 tracks.Saved as a new version")


def test_a_station_s_menu_and_tooltip_show_what_was_saved(tab):
    assert present_values(tab, "station:B") == ["2", "Yes", "No"]
    correct(tab, "station:B", "Tracks", "4")
    expect(tab.page.locator(".corrected")).to_contain_text(f"{NAME} has 4 tracks.")
    correct(tab, "station:B", "Trains can turn", "No")
    correct(tab, "station:A", "Depot", "Yes")
    tab.page.reload()
    tab.settle()

    assert present_values(tab, "station:B") == ["4", "No", "No"]
    assert present_values(tab, "station:C") == ["2", "Yes", "No"]
    tab.page.mouse.move(*tab.point("station:B"), steps=3)
    expect(tab.page.locator(".tooltip")).to_contain_text("4 tracks · trains cannot turn(estimated")
    tab.click("station:A")
    expect(tab.page.locator("#place-menu .name")).to_have_text(
        ["Tracksestimated", "Trains can turn", "Depot"]
    )
    expect(choices(tab, "Trains can turn").get_by_role("button", name="No")).to_be_disabled()


def test_the_present_value_saves_nothing(tab):
    correct(tab, "segment:AB", "Tracks", "2")
    expect(tab.page.locator("#place-menu")).to_be_hidden()
    assert [request for request in tab.requests if request.method == "PATCH"] == []


def test_unsaved_edits_of_the_tables_are_not_lost(tab):
    tab.visit("Data")
    tab.press("Add row")
    tab.visit("Repath")
    correct(tab, "station:C", "Tracks", "3")
    expect(tab.page.locator("dialog.question")).to_contain_text("The Data tab has unsaved edits")
    tab.answer("OK")
    assert present_values(tab, "station:C")[0] == "2"
    tab.visit("Data")
    tab.press("Reset")
