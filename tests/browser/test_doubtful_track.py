"""Deciding on doubtful links and joining stations, with real clicks."""

from playwright.sync_api import expect

from tests import doubtful_railway
from tests.browser.driver import serving


def test_a_doubtful_detour_is_named_and_then_removed(visit, tmp_path):
    with serving(doubtful_railway.write(tmp_path)) as address:
        tab = visit(address=address)
        assert tab.marked("doubted") == ["segment:AC", "segment:ED"]
        tab.click("segment:AB")
        tab.shows(diverted=1)
        expect(tab.page.locator(".results")).to_contain_text("Alder – Cedar may not exist")

        tab.visit("Data")
        tab.press("Keep Elm – Damson")
        tab.press("Remove Alder – Cedar")
        tab.settle()
        assert (tab.marked("doubted"), tab.marked("removed")) == ([], ["segment:AC"])
        tab.press("Join stations")
        tab.click("station:C")
        tab.click("station:C2")
        tab.answer("Join")
        tab.press("Save as my own case")
        tab.settle()
        assert tab.map("[cy.nodes().length, cy.edges().length]") == [5, 5]

        tab.visit("Repath")
        if not tab.marked("closed"):
            tab.click("segment:AB")
        tab.shows(diverted=0, cancelled=2)
