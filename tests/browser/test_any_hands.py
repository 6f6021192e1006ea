"""The whole page by keyboard and screen reader, in both themes and in small windows."""

import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.audits import misfits, serious_faults

DATA = Path(__file__).parents[2] / "data"
LONG = "Llanfairpwllgwyngyllgogerychwyrndrobwllllantysiliogogogoch"
TRAIN = "Night_sleeper_with_through_coaches_and_a_dining_car_101"
PLACE = f"{LONG} – Rhos"
TABS = "Parallel routes", "Yard", "Demand", "Extra train", "Options", "Drills", "Data"


def write_case(folder):
    """The made-up corridor with very long names, and with something for every tab."""
    shutil.copytree(DATA / "corridor", folder)
    for table, old, new in (
        ("stations", "Q,Q,", f"Q,{LONG},"),
        ("stations", "R,R,", "R,Rhos,"),
        ("stations", "U,U,", f"U,Upper {LONG} Parkway and International Airport,"),
        ("trains", "\n101,", f"\n{TRAIN},"),
        ("timetable", "\n101,", f"\n{TRAIN},"),
        ("train_types", "Passenger,120", f"Passenger{LONG},500,120"),
        ("train_types", "Freight,", "Freight,,"),
        ("train_types", "name,", "name,seats,"),
        ("costs", "Running", f"Running{LONG}"),
        ("settings", "A line", f"A line through {LONG}"),
    ):
        file = folder / f"{table}.csv"
        file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")
    counts = (f"2026-03-0{1 + h // 24} {h % 24:02}:00,{50 + h % 7}\n" for h in range(72))
    for table, text in {
        "closures": "segment\nQ-R\n",
        "demand": "origin,destination,passengers\nP,Q,900\n",
        "ridership": "time,passengers\n" + "".join(counts),
        "yard_arrivals": f"id,arrives,A\n{LONG},18:00,50\n",
        "yard_departures": "id,departs,directions,size_min,size_low,size_high,size_max\n"
        f"To{LONG},21:00,A,40,47,52,55\n",
    }.items():
        (folder / f"{table}.csv").write_text(text, "utf-8")
    return folder


@pytest.fixture
def tab(visit, tmp_path):
    return visit(write_case(tmp_path / "case"))


def audit(tab, within=None):
    assert serious_faults(tab, within) + misfits(tab) == []


def audit_dialog(tab, title):
    dialog = tab.page.get_by_role("dialog", name=title)
    expect(dialog).to_be_visible()
    audit(tab, "dialog[open]")
    tab.page.keyboard.press("Escape")
    expect(dialog).to_be_hidden()


def resize(tab, width, height):
    tab.page.set_viewport_size({"width": width, "height": height})


def the_audits_find_planted_faults(tab):
    planted = "<div id=planted><input><button style='margin-left: 2000px'>Far</button></div>"
    tab.page.locator(".controls").evaluate(
        "(e, h) => e.insertAdjacentHTML('beforeend', h)", planted
    )
    assert [fault.partition(":")[0] for fault in serious_faults(tab, "#planted")] == ["label"]
    assert "Far is out of view" in misfits(tab)
    tab.page.locator("#planted").evaluate("e => e.remove()")


def find_by_keyboard(tab):
    page = tab.page
    expect(page.locator(".search kbd")).to_have_text("/")
    page.keyboard.press("/")
    page.keyboard.type("rho")
    options = page.locator("#search-matches").get_by_role("option")
    expect(options).to_have_text(["Rhos (station)", PLACE, "Rhos – S"])
    audit(tab, ".search")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    audit_dialog(tab, PLACE)
    expect(page.locator("#search")).to_be_focused()


def issue_a_timed_plan(tab):
    tab.press(f"Set times: {PLACE}")
    expect(tab.page.locator("dialog.question h3")).to_have_text(f"When is {PLACE} closed?")
    audit(tab, "dialog[open]")
    tab.answer("Plan again", **{"from": "08:00", "until": "09:00"})
    tab.press("Issue")
    expect(tab.page.locator("#issue-state")).to_contain_text("Issued at")
    tab.page.locator("#sheet .link", has_text=TRAIN).first.click()
    tab.settle()


def reset_only_when_meant(tab):
    tab.press("Reset")
    audit_dialog(tab, "Drop the issued plan?")
    expect(tab.page.locator("#issue-state")).to_contain_text("Issued at")
    tab.press("Reset")
    tab.answer("Drop it and reset")
    expect(tab.page.locator("#reset")).to_be_disabled()


def preview_an_import(tab):
    tab.upload(DATA / "corridor/segments.csv")
    audit(tab, "#import")
    tab.press("Cancel the import")


def play_a_drill(tab):
    tab.press("Drills")
    tab.press("Start: Not enough room")
    tab.page.fill("dialog.question input", "Ada")
    tab.page.keyboard.press("Enter")
    expect(tab.page.get_by_role("button", name="IC 1: Cancel")).to_be_visible()
    audit(tab, ".results")


def export_no_empty_table(tab):
    tab.press("Export")
    expect(tab.page.locator("#export-list tbody")).to_have_attribute("aria-busy", "false")
    expect(tab.page.get_by_label("Trains: CSV", exact=True)).to_be_visible()
    expect(tab.page.get_by_label("Orders: CSV")).to_have_count(0)
    audit_dialog(tab, "Export")


def test_every_tab_and_dialog(tab):
    page = tab.page
    assert page.locator(".map-bar p").first.bounding_box()["height"] < 20
    assert misfits(tab) == []
    the_audits_find_planted_faults(tab)

    resize(tab, 1024, 768)
    tab.choose("view", "Weight grid")
    expect(page.locator("#grid-verdict")).to_contain_text("does not depend on the weights")
    audit(tab)
    find_by_keyboard(tab)
    export_no_empty_table(tab)
    for title in TABS:
        tab.visit(title)
        audit(tab)
    preview_an_import(tab)

    resize(tab, 820, 1100)
    for title in reversed(TABS):
        tab.press(title)
        assert (title, misfits(tab)) == (title, [])
    tab.press("Yard")
    page.keyboard.press("/")
    expect(page.locator("#search")).to_be_focused()

    tab.press("Switch between light and dark")
    issue_a_timed_plan(tab)
    audit(tab)
    page.click("#scenarios")
    expect(page.locator("#scenario-list tbody tr")).to_have_count(1)
    audit_dialog(tab, "Scenarios")
    reset_only_when_meant(tab)
    play_a_drill(tab)
