"""Ordering replacement buses, and seeing how many are worth it."""

from playwright.sync_api import expect

from tests.browser.driver import serving
from tests.browser.steady import program


def test_buses_save_minutes_join_the_orders_and_are_plotted(visit):
    with serving(program=program("brief")) as address:
        tab = visit("commuter-line", address=address)
        page = tab.page

        def minutes_lost():
            return int(page.locator("#passenger-min").inner_text().replace(",", ""))

        without = minutes_lost()
        tab.set("Buses, typed", "8")
        assert minutes_lost() < without
        page.locator("#orders-ahead li", has_text=" leave").filter(has_text="Bus").first.click()
        tab.choose("view", "Buses")
        expect(page.locator("#repath-text")).to_contain_text("buses link")
        page.locator("#repath-chart .point").nth(3).click(force=True)
        expect(page.get_by_label("Buses, typed")).to_have_value("3")
        page.get_by_label("An hour of one bus").last.press("ArrowRight")
        expect(page.locator(".fuzzy", has_text="An hour of one bus")).to_contain_text(
            "80 / 120 / 210"
        )
        tab.press("Issue")
        expect(page.locator("#issue-state")).to_have_text("Issued at 07:40")
        page.goto("about:blank")
