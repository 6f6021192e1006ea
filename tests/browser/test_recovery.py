"""Getting back to a sound page after an undo, a bad setting or a lost server."""

from playwright.sync_api import expect

from tests.browser.driver import serving
from tests.browser.test_data import show_table, type_in_cell


def test_the_grid_follows_undo_and_discard_of_a_cell(visit):
    with serving() as address:
        tab = visit("beijing-shanghai", address=address)
        grid = tab.page.locator("#editor")
        show_table(tab, "segments")
        for way_back in ("Undo (Ctrl+Z)", "Discard"):
            type_in_cell(tab, "5-6", "capacity", "777")
            tab.press(way_back)
            expect(grid).not_to_contain_text("777")
            tab.settle()
        tab.press("Undo (Ctrl+Z)")
        expect(grid).to_contain_text("777")
        tab.press("Save as my own case")
        expect(tab.page.locator("#draft")).to_contain_text("Saved on this computer")
        tab.settle()
        expect(grid).to_contain_text("777")
        tab.page.goto("about:blank")


def test_an_undo_ends_the_presentation(paper):
    paper.click("segment:5-6")
    paper.visit("Options")
    paper.press("Present")
    paper.answer("Start")
    expect(paper.page.locator("#slides")).to_contain_text("What happened")
    paper.page.keyboard.press("Control+z")
    expect(paper.page.locator("#slides")).to_be_hidden()
    paper.settle()
    paper.press("Present")
    paper.answer("Start")
    expect(paper.page.locator("#slides")).to_contain_text("What happened")


def test_the_alert_goes_when_the_server_answers_again(paper):
    paper.page.route("**/_panels/**", lambda route: route.abort())
    paper.click("segment:5-6")
    expect(paper.page.locator("#alert")).to_contain_text("not answering")
    paper.page.unroute("**/_panels/**")
    paper.choose("view", "Costs")
    paper.shows(cancelled=8)
    expect(paper.page.locator("#alert")).to_be_hidden()
    assert all("ERR_FAILED" in error for error in paper.errors)
    paper.errors.clear()


def test_a_bad_search_setting_says_how_to_mend_it(visit):
    tab = visit("yard-10")
    tab.choose("yard-method", "Arrival order")
    tab.press("Settings")
    tab.answer("Plan again", ants="0")
    expect(tab.page.locator("#yard-summary")).to_contain_text("correct the search’s Settings")
    tab.press("Settings")
    tab.answer("Plan again", ants="12")
    expect(tab.page.locator("#yard-summary")).to_contain_text("departures formed")
