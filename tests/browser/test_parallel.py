"""The Parallel routes tab, with real clicks."""

import pytest
from playwright.sync_api import expect

BY_G, BY_H = ["segment:B-G", "segment:G-E"], ["segment:A-H", "segment:H-I", "segment:I-F"]


@pytest.fixture
def tab(visit):
    tab = visit("parallel-routes")
    tab.press("Parallel routes")
    return tab


def trains(tab):
    return tab.page.locator("#parallel-text td:last-child")


def test_a_damping_slider_moves_trains_and_bad_values_are_refused(tab):
    expect(trains(tab)).to_have_text(["24 / 24", "2 / 2", "4 / 4"])
    expect(tab.page.locator("#compare-generalised_km b")).to_have_text(["3,208", "3,208"])
    slider = tab.page.get_by_label("Route 3: penalty", exact=True)
    box = slider.bounding_box()
    x, y = box["x"] + box["width"] * 0.35, box["y"] + box["height"] / 2
    tab.page.mouse.move(x, y)
    tab.page.mouse.down()
    tab.page.mouse.move(x + 30, y, steps=5)
    tab.page.mouse.up()
    expect(trains(tab)).to_have_text(["24 / 24", "5 / 5", "1 / 1"])
    tab.settle()
    assert tab.marked("full") == sorted([*BY_G, "segment:C-D"])

    typed = tab.page.get_by_label("Route 2: penalty, typed")
    typed.fill("0")
    typed.press("Enter")
    assert "above 0" in typed.evaluate("e => e.validationMessage")
    tab.press("restore")
    expect(trains(tab)).to_have_text(["24 / 24", "2 / 2", "4 / 4"])


def test_the_rounds_are_stepped_through_and_closures_are_shared(tab):
    tab.choose("parallel-view", "Rounds")
    current = tab.page.locator(".rounds [aria-current=true]")
    for button, words, detours in (
        ("Start", "6 trains no longer fit", []),
        ("Next", "Route 3 takes 4 trains and is now full", BY_H),
        ("Next", "Route 2 takes 2 trains.", sorted(BY_G + BY_H)),
    ):
        tab.press(button)
        expect(current).to_contain_text(words)
        tab.settle()
        assert tab.marked("detour") == detours

    tab.click("segment:H-I")
    expect(tab.page.locator("#flow-list")).to_contain_text("1 cancelled (A-F). Every route is full")
    tab.page.get_by_text("Keep each row of trains whole").click()
    expect(tab.page.locator("#compare-cancelled b")).to_have_text(["6", "6"])
    tab.press("Repath")
    tab.shows(cancelled=6)


def test_where_the_greedy_order_loses(visit):
    tab = visit("greedy-order")
    tab.press("Parallel routes")
    expect(tab.page.locator("#parallel-summary")).to_contain_text("places 4 more trains")
    tab.settle()
    assert "segment:westfield-hill" not in tab.marked("detour")
    tab.choose("method", "All at once")
    assert "segment:westfield-hill" in tab.marked("detour")
    tab.choose("parallel-view", "Before and after")
    expect(tab.page.locator("#parallel-chart")).to_contain_text("Cancelled")
