"""Loading and scaling journeys, with real clicks."""

from playwright.sync_api import expect

from tests.browser.driver import serving

MATRIX = ",AC,Millbeck,ZZ\nAC,,900,5\nMillbeck,600,,\nZZ,5,,\n"


def test_a_matrix_is_matched_once_and_then_scaled(visit, tmp_path):
    (file := tmp_path / "june.csv").write_text(MATRIX)
    with serving() as address:
        tab = visit("commuter-line", address=address)
        tab.upload(file)
        tab.press("Take 1 suggestion")
        tab.settle()
        tab.set("Station of ZZ", "leave its trips out")
        expect(tab.page.get_by_role("button", name="Load these journeys")).to_be_disabled()
        tab.set("The rows are", "destinations: where people leave")
        expect(tab.page.locator(".busiest")).to_contain_text("Millbeck → Averton Central: 900")
        tab.press("Load these journeys")
        expect(tab.page.locator("#daily-trips")).to_have_text("1,500 trips in the day.")

        tab.press("Scale to a daily total")
        tab.page.get_by_label("Trips in the day").fill("4000")
        tab.press("Scale")
        expect(tab.page.locator("#daily-trips")).to_have_text("4,000 trips in the day.")
        tab.upload(file)
        expect(tab.page.locator("#import summary")).to_contain_text("3 of 3 matched")
        tab.page.goto("about:blank")


def test_a_forecast_day_sets_the_crowd(visit):
    tab = visit("eastern-china")
    tab.visit("Demand")
    tab.page.get_by_label("Crowd of").select_option(index=1)
    expect(tab.page.locator("#demand-form")).to_contain_text("times the case's journeys: ")
