"""A plan on the clock: its summary, views, map marks and decisions, with real clicks."""

import base64
import csv
import re

import pytest
from playwright.sync_api import expect

from tests.browser.driver import serving
from tests.browser.steady import program

TURN = re.compile(r"\w+ → \w+")
_DROP = """([name, encoded]) => {
    const dataTransfer = new DataTransfer();
    const bytes = Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0));
    dataTransfer.items.add(new File([bytes], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""
_FIRST_LINK = """() => {
    const chart = document.querySelector("#repath-chart .js-plotly-plot");
    const [{ xaxis, yaxis }, box] = [chart._fullLayout, chart.getBoundingClientRect()];
    const { x, y } = chart._fullData.find(({ name }) => name === "Turn");
    return [box.x + xaxis._offset + xaxis.l2p(x[6]), box.y + yaxis._offset + yaxis.l2p(y[6])];
}"""


@pytest.fixture(scope="module")
def thorough():
    """A server whose searches run to their end."""
    with serving(program=program("whole")) as address:
        yield address


def exported(tab, table):
    tab.press("Export")
    with tab.download(f"{table}: CSV").path().open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    tab.page.keyboard.press("Escape")
    return rows


def row_of(tab, train):
    tab.page.fill("#train-filter", train)
    return tab.page.locator("#trains .ag-row", has=tab.page.get_by_text(train, exact=True))


def pins(tab):
    return tab.page.evaluate("async () => (await import('/assets/js/desk.js')).scenario().pins")


def test_the_summary_the_table_and_the_exports_tell_one_plan(visit, thorough):
    tab = visit("commuter-line", address=thorough)
    summary = tab.page.locator("#summary")
    expect(summary).to_contain_text(re.compile(r"^[\d,]+ passenger minutes lost\d\d:\d\d back to"))
    expect(summary).to_contain_text(re.compile(r"Saves [\d,]+ passenger minutes .* simply holding"))
    expect(summary).to_contain_text("no plan can add less than")
    expect(summary).not_to_contain_text(re.compile("Best possible|stranded"))
    assert tab.page.locator("#sheet").bounding_box()["height"] > 300
    tab.choose("list", "Trains")

    orders = exported(tab, "Orders")
    assert [order["time"] for order in orders] == sorted(order["time"] for order in orders)
    assert tab.column("train")[:3] == list(dict.fromkeys(order["train"] for order in orders))[:3]

    calls = exported(tab, "New times")
    resumes = next(call for call in calls if call["part"] == "2")
    row_of(tab, resumes["train"]).click()
    card = tab.page.locator("#detail")
    expect(card).to_contain_text(f"{resumes['name']}: starts here")
    expect(card).to_contain_text(f"with the set of {resumes['formed_by']}")
    expect(card.locator("table")).to_have_count(2)


def test_turns_on_the_diagram_the_tracks_and_the_map(visit, thorough):
    tab = visit("commuter-line", address=thorough)
    page = tab.page
    expect(page.locator("#view :checked")).to_have_value("diagram")
    expect(page.locator("#repath-chart .legend")).to_contain_text("Turned short")
    assert page.locator("#repath-chart .nsewdrag").bounding_box()["width"] > 500
    page.mouse.move(*page.evaluate(_FIRST_LINK), steps=3)
    expect(page.locator("#repath-chart .hoverlayer")).to_contain_text(TURN)

    assert {"station:brackenford", "station:harwick"} <= set(tab.marked("turning"))
    label = tab.map("cy.getElementById('station:harwick').style('label')")
    assert re.match(r"Harwick: \d+ turned", label)
    for words in ("Trains turn", "Trains are held"):
        expect(page.locator("ul.legend").get_by_text(words)).to_be_visible()

    tab.choose("view", "Tracks")
    shown = page.locator(".stations [aria-pressed=true]")
    expect(shown).to_contain_text(re.compile(r"\d+ turned"))
    expect(page.locator("#repath-chart .ytick")).to_have_count(3)
    expect(page.locator("#repath-chart .annotation", has_text=TURN).first).to_be_visible()
    page.locator(".stations button", has_text="Brackenford").click()
    expect(shown).to_contain_text("Brackenford")

    tab.choose("view", "Diagram")
    tab.click("station:millbeck")
    tab.press("Show its tracks")
    expect(shown).to_contain_text("Millbeck")
    expect(page.locator("#repath-chart .ytick")).to_have_count(2)

    tab.press("Reopen Harwick – Sedge Halt")
    tab.settle()
    assert tab.marked("turning") == tab.marked("holding") == []
    expect(page.locator("#view :checked")).to_have_value("flows")


def test_stop_keeps_the_plan_on_screen(visit):
    with serving(program=program("stalled")) as address:
        tab = visit("corridor", address=address)
        page, status = tab.page, tab.page.locator("#summary .status")
        tab.pick_case("Commuter line")
        expect(status).to_contain_text("Still improving")
        tab.press("Stop")
        expect(status).to_contain_text("Best plan found")
        tab.settle()
        stopped = page.locator("#summary").text_content()

        tab.visit("Extra train")
        tab.visit("Repath")
        expect(page.locator("#summary")).to_have_text(stopped)
        assert "station:harwick" in tab.marked("holding")
        page.goto("about:blank")


def test_holding_turning_cancelling_and_unpinning(brief, visit):
    tab = visit("commuter-line", address=brief)
    tab.click("segment:harwick_sedge-halt", button="right")
    tab.press("Times…")
    tab.answer("Plan again", **{"from": "07:40", "until": "08:20"})
    card = tab.page.locator("#detail")
    tab.choose("list", "Trains")
    row_of(tab, "L117").click()
    for action, outcome in (
        ("Cancel train", "Cancelled"),
        ("Hold", "Held until"),
        ("Turn short", "Turned short at"),
    ):
        tab.press(action)
        tab.settle()
        expect(row_of(tab, "L117")).to_contain_text(outcome)
        expect(card).to_contain_text("Your decision.")
    tab.press("Unpin")
    tab.settle()
    assert pins(tab) == []

    row_of(tab, "L101").click()
    tab.press("Cancel train")
    expect(card).to_contain_text("set aside: it has ended its run by then")
    tab.press("Unpin")
    expect(card).not_to_contain_text("set aside")

    taken = {"train": "L113", "segments": [], "action": "hold", "adopted": True, "day": 0}
    adopt = "async pin => (await import('/assets/js/desk.js')).change({ pins: [pin] })"
    tab.page.evaluate(adopt, taken)
    tab.settle()
    row_of(tab, "L117").click()
    tab.press("Cancel train")
    tab.settle()
    assert [pin["train"] for pin in pins(tab)] == ["L117"]


def test_from_a_bare_feed_to_trains_turning_on_both_sides(visit, thorough, shared):
    feed = shared / "real/gtfs-caltrain-2016/caltrain_20160406.zip"
    tab = visit("corridor", address=thorough)
    page = tab.page
    page.evaluate(_DROP, [feed.name, base64.b64encode(feed.read_bytes()).decode()])
    expect(page.locator(".verdict")).to_contain_text("92 trains")
    tab.press("Open this case")
    tab.shows(planned=92)
    tab.find("Menlo Park Palo Alto")
    tab.press("Times…")
    tab.answer("Plan again", **{"from": "07:10", "until": "08:40"})

    expect(page.locator("#passenger-min")).to_be_visible()
    expect(page.locator("#repath-chart .legend")).to_contain_text("Turn")
    down = "cy.elements(given[0]).map(e => (e.isEdge() ? e.midpoint() : e.position()).y)"
    (closure,), turning = tab.map(down, "edge.closed"), tab.map(down, ".turning")
    assert min(turning) < closure < max(turning)
    handovers = [o for o in exported(tab, "Orders") if "ends here, and forms" in o["order"]]
    assert len({order["station"] for order in handovers}) >= 2
