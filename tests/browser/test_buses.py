"""Ordering replacement buses, and seeing how many are worth it."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from solvers.files import save_case
from tests.browser.driver import serving
from tests.browser.steady import program
from tests.rescheduling.bus_brute_force import tiny


def test_buses_save_minutes_join_the_orders_and_are_plotted(visit):
    with serving(program=program("brief")) as address:
        tab = visit("commuter-line", address=address)
        page = tab.page

        def minutes_lost():
            return int(page.locator("#passenger-min").inner_text().replace(",", ""))

        without = minutes_lost()
        tab.set("Buses, typed", "8")
        assert minutes_lost() < without
        links = tab.map("cy.edges('.bus').map(e => [e.style('line-style'), e.style('label')])")
        assert links
        assert all(style == "dashed" and " bus" in label for style, label in links)
        expect(page.locator(".legend .bus")).to_be_visible()
        page.locator("#orders-ahead li", has_text=" leave").filter(has_text="Bus").first.click()
        tab.choose("view", "Buses")
        expect(page.locator("#repath-text")).to_contain_text("buses link")
        page.locator("#repath-chart .point").nth(3).click(force=True)
        expect(page.get_by_label("Buses, typed")).to_have_value("3")
        page.get_by_label("An hour of one bus").last.press("ArrowRight")
        tab.settle()
        expect(page.locator(".fuzzy", has_text="An hour of one bus")).to_contain_text(
            "80 / 120 / 210"
        )
        tab.press("Issue")
        expect(page.locator("#issue-state")).to_have_text("Issued at 07:40")
        page.goto("about:blank")


def test_the_option_without_buses_takes_them_off_the_plan_and_the_map(visit, tmp_path):
    case, scenario = tiny(1)
    save_case(replace(case, closures=scenario.closures), tmp_path)
    tab = visit(tmp_path)
    page, minutes = tab.page, tab.page.locator("#passenger-min")
    by_rail = minutes.inner_text()
    tab.set("Buses, typed", "2")
    expect(minutes).not_to_have_text(by_rail)
    assert tab.marked("bus")
    tab.visit("Options")
    page.get_by_role("button", name=re.compile(r"^Use .*without buses")).click()
    expect(page.get_by_label("Buses, typed")).to_have_value("0")
    expect(minutes).to_have_text(by_rail)
    expect(page.locator(".legend .bus")).to_be_hidden()
    assert tab.marked("bus") == []
