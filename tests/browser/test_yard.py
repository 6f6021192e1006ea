"""The Yard tab, with real clicks."""

import openpyxl
import pytest
from playwright.sync_api import expect

_BARS = """() => {
    const [mean, margin] = document.querySelector("#gantt .js-plotly-plot").data;
    const lane = (i) => mean.hovertext[i].split(" ")[1].split("<")[0];
    const end = (i) => margin.base[i] + margin.x[i];
    return mean.text.map((train, i) => [train, lane(i), mean.base[i], end(i)]);
}"""


def bars(tab, lane):
    """Each train's start and end in a lane of the Gantt chart, margin included."""
    return {train: (start, end) for train, at, start, end in tab.page.evaluate(_BARS) if at == lane}


def click_bar(tab, train):
    tab.click_point(f"#gantt .bartext:has-text('{train}')")


def test_delaying_an_arrival_moves_the_bars(visit):
    tab = visit("yard-10")
    tab.choose("yard-method", "Arrival order")
    expect(tab.page.locator("#yard-residence_min b")).to_have_text("127,638")
    ready = 18 * 60 + 2 + 35 + 5 * 1.644854
    assert bars(tab, "hump")["21001"] == pytest.approx((ready, ready + 15 + 2 * 1.644854))

    click_bar(tab, "21001")
    tab.answer("Plan again", minutes="100")
    expect(tab.page.locator("#disruptions")).to_contain_text("100 min late")
    assert bars(tab, "arrival")["21001"] == pytest.approx((19 * 60 + 42, ready + 100))
    humped = bars(tab, "hump")
    assert max(humped, key=humped.get) == "21001"

    tab.press("Restore 21001")
    tab.press("Close hump")
    tab.answer("Plan again", **{"from": "18:00", "minutes": "90"})
    assert min(bars(tab, "hump").values())[0] == 19 * 60 + 30
    expect(tab.page.locator("#departure-list li").first).to_contain_text("31 wagons short for A.")


def test_sliders_views_and_the_work_order(visit):
    tab = visit("yard-10")
    tab.choose("yard-method", "Arrival order")
    confidence = tab.page.get_by_label("Confidence in each step, typed")
    confidence.fill("1")
    confidence.press("Enter")
    assert "infinite" in confidence.evaluate("e => e.validationMessage")
    confidence.fill("0.5")
    confidence.press("Enter")
    tab.settle()
    assert bars(tab, "hump")["21001"] == pytest.approx((18 * 60 + 37, 18 * 60 + 52))

    click_bar(tab, "32002")
    expect(tab.page.locator("#departure-list [aria-current=true]")).to_contain_text("A from 21001")
    for view, words in (
        ("Train sizes", "Size score"),
        ("Stock", "waiting"),
        ("Search", "Seconds"),
    ):
        tab.choose("yard-view", view)
        expect(tab.page.locator("#yard-chart")).to_contain_text(words)

    tab.press("Export")
    with tab.download("Yard work order: Excel").path().open("rb") as file:
        assert ("18:37", "18:52", "hump", "21001") in [
            r[:4] for r in openpyxl.load_workbook(file).active.values
        ]


def test_a_case_with_no_yard_says_so_and_the_map_comes_back(paper):
    paper.press("Yard")
    expect(paper.page.locator("#yard-summary")).to_contain_text("This case has no yard")
    paper.page.reload()
    paper.settle()
    paper.press("Repath")
    paper.settle()
    paper.click("segment:5-6")
    paper.shows(cancelled=8)
