"""An incident from its first report on, as a control room follows it."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driver import serving
from tests.browser.steady import program

SHUT, NAME = "segment:harwick_sedge-halt", "Harwick – Sedge Halt"
AHEAD = "issued", "new", "changed", "withdrawn"
_SCENARIO = "async () => (await import('/assets/js/desk.js')).scenario()"


@pytest.fixture(scope="module")
def brief():
    with serving(program=program("brief")) as address:
        yield address


def lines(tab, *statuses):
    rows = tab.page.locator(", ".join(f"#sheet li.{status} .words" for status in statuses))
    return rows.all_text_contents()


def set_clock(tab, time):
    tab.page.fill("#now", time)
    tab.page.press("#now", "Enter")
    tab.settle()


def test_the_line_stays_shut_for_longer_and_one_track_reopens_first(visit, tmp_path):
    with serving("--data-dir", tmp_path, program=program("brief")) as address:
        tab = visit("commuter-line", address=address)
        page = tab.page
        expect(page.locator("#now")).to_have_value("07:40")
        first = lines(tab, "new")
        assert first == sorted(first, key=lambda line: line[:5])
        assert re.fullmatch(r"07:4\d Harwick: \w+ ends here, and forms \w+ at \d\d:\d\d", first[0])
        tab.press("Issue")
        expect(page.locator("#issue-state")).to_have_text("Issued at 07:40")
        tab.settle()
        page.get_by_label(f"Passed on: {first[0]}").check()
        tab.settle()

        set_clock(tab, "08:30")
        past = lines(tab, "done")
        assert past
        assert sorted(past + lines(tab, "issued")) == sorted(first)

        tab.press(f"Change times: {NAME}")
        tab.answer("Plan again", until="10:10")
        page.reload()
        tab.settle()
        assert lines(tab, "done") == past
        tab.click(SHUT, button="right")
        tab.press("One track…")
        tab.answer("Plan again", **{"from": "09:40", "until": "10:10"})
        expect(page.locator("#incident")).to_contain_text("closed from 07:40 until 09:40")
        expect(page.locator("#incident")).to_contain_text("one track from 09:40 until 10:10")
        assert lines(tab, "done") == past
        news = lines(tab, "new")
        assert min(news)[:5] >= "08:30"
        assert any("waits until 09:10" in line for line in lines(tab, "withdrawn")) or lines(
            tab, "changed"
        )
        expect(page.locator("#issue-state")).to_contain_text(f"Since 07:40: {len(news)} new")
        standing = [lines(tab, status) for status in AHEAD]
        tab.press("Issue")
        expect(page.locator("#issue-state")).to_have_text("Issued at 08:30")
        tab.settle()
        assert [lines(tab, status) for status in AHEAD] == standing
        tab.press("07:40 Harwick – Sedge Halt is closed")
        link = page.locator("#scenario-list tbody a").get_attribute("href").partition("?")[2]
        page.goto("about:blank")

    with serving("--data-dir", tmp_path, program=program("brief")) as address:
        colleague = visit(address=f"{address}?{link}")
        assert [lines(colleague, status) for status in ("done", *AHEAD)] == [past, *standing]
        expect(colleague.page.get_by_label(f"Passed on: {first[0]}")).to_be_checked()
        colleague.choose("list", "Log")
        expect(colleague.page.locator("#log h3")).to_have_text(
            ["Issued at 08:30", "Issued at 07:40"]
        )
        expect(colleague.page.locator("#log")).to_contain_text("closed from 07:40 until 09:10")
        colleague.page.goto("about:blank")


def test_times_out_of_order_and_an_unknown_train_lose_nothing(visit, brief):
    tab = visit("commuter-line", address=brief)
    page, question = tab.page, tab.page.locator("dialog.question")
    tab.press("Issue")
    expect(page.locator("#issue-state")).to_have_text("Issued at 07:40")
    tab.settle()
    before = page.evaluate(_SCENARIO)

    set_clock(tab, "07:00")
    expect(question).to_contain_text("The plan was issued at 07:40")
    tab.answer("OK")
    set_clock(tab, "09:30")
    expect(question).to_contain_text(f"Did {NAME} reopen at 09:10?")
    tab.answer("Cancel")
    expect(page.locator("#now")).to_have_value("07:40")
    for opening, action, field, value, words in (
        (f"Change times: {NAME}", "Plan again", "until", "07:00", "before it starts at 07:40"),
        ("Late train…", "Next", "train", "L999", "no train “L999”"),
    ):
        tab.press(opening)
        tab.answer(action, **{field: value})
        assert words in question.locator("input").last.evaluate("box => box.validationMessage")
        tab.answer("Cancel")
    assert page.evaluate(_SCENARIO) == before

    set_clock(tab, "08:30")
    tab.click(SHUT, button="right")
    tab.press("Speed limit…")
    tab.answer("Plan again", **{"from": "08:00", "until": "09:40"})
    expect(question).to_contain_text(f"Did {NAME} reopen at 08:00?")
    tab.answer("Cancel")
    assert page.evaluate(_SCENARIO) == before | {"now": 510}


def test_a_cause_proposes_the_end_and_a_late_end_is_costed(visit, brief):
    tab = visit("commuter-line", address=brief)
    page = tab.page
    tab.press("What if it lasts until 09:55?")
    expect(page.locator("#late-end")).to_contain_text("you learn that only at 09:10")
    tab.press(f"Change times: {NAME}")
    page.locator("dialog.question [name=cause]").select_option("signal failure")
    expect(page.locator("dialog.question")).to_contain_text("Rijden de Treinen")
    tab.answer("Plan again")
    [first] = page.evaluate(_SCENARIO)["closures"]
    assert 460 < first["until_earliest"] < 510 < first["until"] < first["until_latest"]
    set_clock(tab, "08:30")
    tab.press(f"Estimate again: {NAME}")
    tab.settle()
    [later] = page.evaluate(_SCENARIO)["closures"]
    assert later["until_earliest"] > 510
    assert later["until"] > first["until"]
    tab.press(f"Change times: {NAME}")
    tab.answer("Plan again", until="10:00")
    [typed] = page.evaluate(_SCENARIO)["closures"]
    assert (typed["until"], typed["until_latest"]) == (600, later["until_latest"])


def test_a_second_desk_learns_that_a_colleague_has_issued(visit, brief):
    tab = visit("commuter-line", address=brief)
    set_clock(tab, "07:41")
    tab.press("Issue")
    tab.press("07:41 Harwick – Sedge Halt is closed")
    link = tab.page.get_by_role("link", name="07:41 Harwick").get_attribute("href")
    tab.page.keyboard.press("Escape")
    colleague = visit(address=link)
    set_clock(colleague, "07:50")
    colleague.press(f"Change times: {NAME}")
    colleague.answer("Plan again", until="09:12")
    colleague.press("Issue")
    expect(colleague.page.locator("#issue-state")).to_have_text("Issued at 07:50")
    colleague.settle()

    tab.page.locator("#orders-ahead input").first.check()
    expect(tab.page.locator("dialog.question")).to_contain_text("Their last issue was at 07:50")
    tab.answer("Open theirs")
    expect(tab.page.locator("#issue-state")).to_have_text("Issued at 07:50")
    tab.errors[:] = [error for error in tab.errors if "409" not in error]


def test_a_failed_train_and_a_speed_limit_with_nothing_closed(visit, brief):
    tab = visit("commuter-line", address=brief)
    page = tab.page
    tab.press(f"Reopen {NAME}")
    tab.settle()
    tab.press("Late train…")
    tab.answer("Next", train="L115")
    tab.answer("Plan again", state="failed", station="farrowfield", minutes="25")
    assert any("Harwick: L115 stands outside" in line for line in lines(tab, "new"))
    tab.click(SHUT, button="right")
    tab.press("Speed limit…")
    tab.answer("Plan again", amount="30", **{"from": "08:00", "until": "09:00"})
    page.fill("#train-filter", "sedge halt")
    expect(page.locator("#sheet li").first).to_contain_text("Sedge Halt:")
    shown = lines(tab, "new")
    assert all(" Sedge Halt: " in line for line in shown)
    assert any("keeps to 30 km/h" in line for line in shown)
    with page.expect_download() as waiting:
        tab.press("Print")
    assert "<h1>Orders: Sedge Halt</h1>" in waiting.value.path().read_text(encoding="utf-8")

    for title in ("Parallel routes", "Extra train", "Demand"):
        tab.visit(title)
        expect(page.locator(".results [data-current]")).to_contain_text(
            re.compile("no account of speed limits|has no ")
        )
    tab.visit("Options")
    expect(page.locator("#recommended-option")).to_be_visible()
