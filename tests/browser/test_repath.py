"""The main job, with real clicks."""

import re

import pytest
from playwright.sync_api import expect

OPENING, WITHOUT_1_2, WITHOUT_5_6, UNDISTURBED = 1_270_698, 1_341_408, 3_404_335, 1_392_204


def click_cell(tab, w_high, w_low):
    x, y = tab.page.evaluate(
        """([high, low]) => {
            const plot = document.querySelector('#repath-chart .js-plotly-plot');
            const [{ xaxis: x, yaxis: y }, box] = [plot._fullLayout, plot.getBoundingClientRect()];
            return [box.x + x._offset + x.l2p(low), box.y + y._offset + y.l2p(high)];
        }""",
        [w_high, w_low],
    )
    tab.page.mouse.move(x, y, steps=3)
    tab.page.wait_for_timeout(150)
    tab.page.mouse.click(x, y)


def test_close_reopen_close_then_slide_and_click_the_grid(paper):
    paper.shows(OPENING, planned=10, diverted=10, cancelled=0)
    for cost, closed in ((WITHOUT_1_2, True), (OPENING, False), (WITHOUT_1_2, True)):
        paper.click("segment:1-2")
        paper.shows(cost)
        assert ("segment:1-2" in paper.marked("closed")) == closed
    assert paper.marked("detour") == ["segment:1-4", "segment:4-5", "segment:5-6", "segment:6-3"]
    assert paper.marked("full") == ["segment:4-5", "segment:5-6"]

    transfer = paper.page.locator(".fuzzy", has_text="Transfer at Xuzhou")
    paper.drag(transfer.get_by_role("slider").nth(1), 14)
    mode = int(transfer.locator(".figures span").inner_text().split()[0].replace(",", ""))
    assert 3000 < mode <= 3200
    paper.shows(WITHOUT_1_2 + 10 * (mode - 3000))

    paper.page.reload()
    expect(transfer.get_by_role("slider").nth(1)).to_have_value(str(mode))

    paper.press("Reset")
    paper.choose("view", "Weight grid")
    click_cell(paper, w_high=0.5, w_low=1.5)
    paper.shows(1_246_698)
    expect(transfer.locator(".figures span")).to_have_text("2,800 per train")
    paper.page.click("#recommended")
    paper.shows(1_265_898)


def test_a_saving_is_not_headlined_as_good_news(reused):
    expect(reused.page.locator("#summary")).to_contain_text("not good news")
    kinds = ["Running −401,506", "Changing lines +60,000", "Inconvenience +220,000"]
    expect(reused.page.locator(".kinds span")).to_have_text(kinds)


def test_undo_redo_reset_and_reload(paper):
    paper.click("segment:5-6")
    paper.shows(WITHOUT_5_6, cancelled=8)
    weight = paper.page.locator(".slide", has_text="Higher").get_by_role("slider")
    paper.drag(weight, 30)
    moved = weight.input_value()
    assert float(moved) > 0

    paper.page.keyboard.press("Control+z")
    paper.shows(WITHOUT_5_6)
    expect(weight).to_have_value("0")
    paper.page.click("#redo")
    paper.settle()
    cost = paper.page.inner_text("#total-cost")

    paper.page.reload()
    expect(paper.page.locator("#total-cost")).to_have_text(cost)
    expect(weight).to_have_value(moved)
    paper.press("Reset")
    paper.shows(OPENING)
    paper.page.click("#undo")
    expect(paper.page.locator("#total-cost")).to_have_text(cost)


def test_two_browsers_do_not_affect_each_other(visit):
    first, second = visit("beijing-shanghai"), visit("beijing-shanghai")
    first.click("segment:5-6")
    second.click("segment:2-3")
    first.shows(WITHOUT_5_6)
    second.page.reload()
    second.shows(UNDISTURBED, planned=20)


def test_quick_clicks_all_count_and_a_double_click_counts_once(reused):
    reused.click("segment:5-6")
    reused.click("segment:8-6")
    reused.shows(7_000_000, cancelled=20)
    reused.page.mouse.dblclick(*reused.point("segment:8-6"))
    reused.shows(WITHOUT_5_6)


def test_a_click_asks_each_panel_once_and_keeps_the_zoom(reused):
    reused.page.get_by_title("Zoom out").click()
    reused.settle()
    view, reused.requests[:] = reused.map("[cy.zoom(), cy.pan()]"), []
    reused.click("segment:1-2")
    reused.shows(WITHOUT_1_2)
    asked = [r.url.partition("/_")[2] for r in reused.requests if r.method == "POST"]
    panels = "plan", "view", "selection", "controls", "record", "movement"
    assert asked == [f"panels/repath/{name}" for name in panels]
    assert reused.map("[cy.zoom(), cy.pan()]") == view


def test_a_burst_of_changes_asks_only_for_the_first_and_the_last(reused):
    reused.requests[:] = []
    reused.page.evaluate("""async () => {
        const desk = await import("/assets/js/desk.js");
        for (let step = 1; step <= 20; step++) {
            desk.change({ w_low: step / 20 });
            await Promise.resolve();
        }
    }""")
    reused.settle()
    asked = [r.post_data_json for r in reused.requests if r.url.endswith("/_panels/repath/plan")]
    assert [request["scenario"]["w_low"] for request in asked] == [0.05, 1]


def test_the_menu_cuts_capacity_and_the_search_closes_a_station(reused):
    reused.click("segment:5-6", button="right")
    reused.page.fill("#place-capacity", "15")
    reused.page.keyboard.press("Enter")
    expect(reused.page.locator("#incident")).to_contain_text("cut to 15 trains")
    reused.shows(cancelled=0, diverted=10)
    assert reused.marked("limited") == ["segment:5-6"]
    assert "via Bengbu, Hefei, Nanjing" in reused.column("outcome")

    reused.find("huainan")
    reused.page.keyboard.press("Enter")
    reused.shows(cancelled=5)
    assert "station:7" in reused.marked("closed")
    expect(reused.page.locator("#search-matches")).to_be_hidden()
    reused.page.keyboard.press("Control+z")
    reused.shows(cancelled=0)


def test_the_table_sorts_and_is_linked_to_the_map(paper):
    paper.page.locator("#trains .ag-header-cell[col-id=train]").click()
    paper.settle()
    assert paper.column("train")[:3] == ["1230/27", "10135", "10625"]
    paper.page.fill("#train-filter", "G105")
    paper.page.locator(".ag-row", has_text="G105").click()
    expect(paper.page.locator("#detail")).to_contain_text("Diverted via Bengbu, Nanjing: +6 km")
    route = ["segment:1-2", "segment:2-5", "segment:5-6", "segment:6-3", "station:1", "station:3"]
    paper.settle()
    assert paper.marked("chosen") == route

    paper.page.fill("#train-filter", "")
    paper.click("segment:4-5", button="right")
    paper.press("Show its trains")
    expect(paper.page.locator("#trains .ag-row")).to_have_count(10)
    assert not any(name.startswith("G") for name in paper.column("train"))


def test_pinning_and_cancelling_a_train(paper):
    paper.page.locator(".ag-row", has_text="G301").click()
    paper.press("Other routes")
    listed = paper.page.locator("#repath-text tbody tr")
    expect(listed.last.locator("td")).to_contain_text(["Hefei", "502", "+52%", "12", "52", "30"])
    listed.nth(1).get_by_role("button", name="Pin").click()
    paper.shows(OPENING + (WITHOUT_1_2 - OPENING) / 10)
    expect(paper.page.locator("#detail")).to_contain_text("Pinned to this route by you.")
    paper.press("Cancel train")
    paper.shows(cancelled=1, diverted=9)
    paper.press("Unpin G301")
    paper.shows(OPENING, cancelled=0)


def test_exact_costs_can_be_typed_and_low_above_high_is_refused(reused):
    reused.page.locator(".fuzzy", has_text="Transfer at Bengbu").get_by_role("button").click()
    form = reused.page.locator("#cost-menu")
    form.get_by_label("Lowest").fill("9000")
    reused.page.keyboard.press("Enter")
    assert "must lie between" in form.get_by_label("Most likely").evaluate(
        "e => e.validationMessage"
    )
    form.get_by_label("Most likely").fill("9123.5")
    form.get_by_label("Highest").fill("12000")
    reused.page.keyboard.press("Enter")
    reused.shows(OPENING + 10 * (9123.5 - 2800))


def test_a_typed_weight_applies_on_enter_and_a_blank_one_is_ignored(reused):
    box = reused.page.locator(".slide", has_text="Lower").locator("[type=number]")
    box.fill("0.33")
    box.press("Enter")
    reused.shows(OPENING - 0.33 * 24_000)
    box.fill("")
    box.press("Tab")
    reused.settle()
    reused.shows(OPENING - 0.33 * 24_000)


def test_a_cost_with_no_range_moves_as_one(reused):
    running = reused.page.locator(".fuzzy", has_text="Running on high-speed")
    reused.drag(running.get_by_role("slider").last, 30)
    price = int(running.locator(".figures span").inner_text().split()[0])
    assert price > 325
    reused.shows(OPENING + 10 * 155 * (price - 325))


def test_every_view_follows_the_plan(paper):
    paper.click("segment:5-6")
    paper.shows(WITHOUT_5_6)
    body = paper.page.locator("#repath-pane")
    expect(body).to_contain_text(re.compile(r"cancelled\s+8"))
    for view, words in (
        ("Load", "Bengbu – Huainan full"),
        ("Costs", "+2,012,131"),
        ("Bottlenecks", "153,080 CNY and 1 cancellation"),
    ):
        paper.choose("view", view)
        expect(body).to_contain_text(words)

    paper.press("Reset")
    paper.choose("view", "Weight grid")
    paper.choose("grid-mode", "As costs fall")
    last = ["1.5", "0.00", "10 / 0", "1,246,698", "0.00", "10 / 0", "1,222,698"]
    expect(body.locator("tbody tr").last.locator("td")).to_have_text(last)
    paper.choose("grid-mode", "If less sure")
    expect(body.locator(".scatterlayer .point")).to_have_count(30)


def test_each_case_keeps_its_own_scenario(paper):
    paper.click("segment:5-6")
    paper.shows(WITHOUT_5_6)
    paper.pick_case("Eastern China")
    paper.settle()
    expect(paper.page.locator("#incident")).to_contain_text("Bengbu South – Chuzhou")
    assert paper.map("cy.nodes().length") == 65
    assert len(paper.marked("detour")) > 10
    paper.pick_case("Meng and Cui")
    paper.settle()
    paper.shows(WITHOUT_5_6)
    assert paper.marked("closed") == ["segment:2-3", "segment:5-6"]


@pytest.mark.parametrize(("size", "theme"), [((1366, 768), "light"), ((1920, 1080), "dark")])
def test_the_first_screen_is_a_solved_incident_that_fits(visit, size, theme):
    tab = visit(size=size, theme=theme)
    tab.shows(diverted=36, cancelled=4)
    assert tab.page.get_attribute("html", "data-theme") == theme
    overflowing = """() => [document.documentElement, ...document.querySelectorAll(
        'header, .controls, .summary, .view-text, .view-bar, .map-bar')]
        .filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.className || e.tagName)"""
    for view in ("Flows", "Weight grid", "Load", "Costs", "Bottlenecks", "Routes"):
        tab.choose("view", view)
        assert tab.page.evaluate(overflowing) == []
    assert tab.page.evaluate("document.documentElement.scrollHeight") == size[1]
