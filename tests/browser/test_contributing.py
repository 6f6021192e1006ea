"""The contributing page's small tab, added as that page says."""

import re
import sys
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.driver import serving

PAGE = Path(__file__).parents[2] / "docs/contributing.md"
SERVE = """
import sys
from dashboard import workspaces
from dashboard.cli import main
workspaces.WORKSPACES += (WORKSPACE,)
sys.exit(main(sys.argv[1:]))
"""


def test_the_example_tab_works(visit):
    example = re.search(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.S)[1]
    with serving(program=(sys.executable, "-c", example + SERVE)) as address:
        tab = visit("beijing-shanghai", address=address)
        tab.visit("Longest")
        rows = tab.page.locator("#longest-summary tbody tr")
        expect(rows).to_have_count(5)
        tab.set("Trains, typed", "2")
        expect(rows).to_have_count(2)
        rows.first.get_by_role("button").click()
        tab.settle()
        assert len(tab.marked("chosen")) == int(rows.first.locator("td").last.inner_text())
        tab.page.get_by_label("Any train may move").check()
        expect(tab.page.locator("#undo")).to_be_enabled()
        tab.page.goto("about:blank")
