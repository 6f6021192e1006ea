"""Scenarios as files, with real clicks."""

import json

from playwright.sync_api import expect

from tests.browser.test_data import OPENING, WITHOUT_5_6
from tests.browser.test_live import drop


def test_a_scenario_is_saved_to_a_file_and_opened_or_refused(reused):
    tab, page = reused, reused.page
    tab.click("segment:5-6")
    page.click("#scenarios")
    page.get_by_label("Scenario name").fill("Storm")
    with page.expect_download() as waiting:
        tab.press("Save to a file")
    assert waiting.value.suggested_filename == "Storm.scenario.json"
    content = waiting.value.path().read_bytes()

    drop(tab, {"renamed.json": json.dumps(json.loads(content) | {"scenario": {}}).encode()})
    tab.shows(OPENING)
    page.click("#scenarios")
    with page.expect_file_chooser() as choosing:
        tab.press("Open a file…")
    choosing.value.set_files(waiting.value.path())
    tab.shows(WITHOUT_5_6)

    drop(tab, {"Storm.scenario.json": content.replace(b"5-6", b"X-Y")})
    expect(page.locator("dialog.question")).to_contain_text('no segment "X-Y"')
    tab.answer("OK")
