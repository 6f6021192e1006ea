"""A real server and a real Chromium, driven as a dispatcher would."""

import os
import re
import shutil
import sys
from contextlib import contextmanager
from tempfile import TemporaryDirectory
from urllib.parse import urljoin, urlsplit

from playwright.sync_api import expect

from dashboard.store.cases import DEFAULT_CASE
from tests.browser.processes import running

_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # Chromium would otherwise spend two seconds on the address bar of each new window.
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,PreloadTopChromeWebUI",
]
# The shell is the same engine without the browser's windows, and takes a fifth less work.
_BROWSERS = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"
_CY = "document.getElementById('map')._cyreg.cy"
_SETTLED = """() => document.querySelector('.results [role=status] > *, .broken')
    && !document.querySelector('.stale, .asking, .answering, [data-dash-is-loading=true]')"""
_FORGET = """chosen => {
    [localStorage, sessionStorage].forEach((storage) => storage.clear());
    const desk = { format: 1, histories: {}, drafts: {}, opening: chosen?.[0], case: chosen?.[1] };
    if (chosen) sessionStorage["turnout.desk"] = JSON.stringify(desk);
}"""

_vacated_ports = []
"""A server takes over the port of one that has ended, since a tab has cached its scripts."""

_PATIENCE_MS = 40_000
"""Ample for a slow machine with more workers than cores. Only a failing test waits so long."""

expect.set_options(timeout=_PATIENCE_MS)


def system_browser():
    """The path of a Chromium that is already installed, or None for Playwright's own."""
    names = os.environ.get("TURNOUT_BROWSER", ""), *_BROWSERS
    return next(filter(None, map(shutil.which, filter(None, names))), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=system_browser(), args=_QUIET)


class Address(str):
    """A server's address, which also has the `pid` of its process."""


@contextmanager
def serving(*arguments, program=(sys.executable, "-m", "dashboard.cli")):
    """Run `turnout serve` on a free port, away from the user's saved work. Gives its address."""
    ports = [_vacated_ports.pop(), 0] if _vacated_ports else [0]
    with TemporaryDirectory() as data:
        for port in ports:
            usual = "--no-browser", "--port", port, "--data-dir", data
            with running([*program, "serve", *map(str, (*usual, *arguments))]) as (pid, output):
                if not (found := re.search(r"http://\S+", output.readline())):
                    continue
                address = Address(found.group())
                address.pid = pid
                yield address
            _vacated_ports.append(urlsplit(address).port)
            return
    raise RuntimeError("The server did not start. Its standard error says why.")


class Dashboard:
    """One browser tab. It records every error on the page, and every request."""

    def __init__(self, browser, address, case=None, size=(1366, 768), theme="light", tour=False):
        viewport = dict(zip(("width", "height"), size, strict=True))
        self.page = browser.new_context(viewport=viewport, color_scheme=theme).new_page()
        self.page.set_default_timeout(_PATIENCE_MS)
        if not tour:
            self.page.add_init_script(
                "if (origin !== 'null') localStorage['turnout.tour'] = 'seen'"
            )
        self.errors, self.requests = [], []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", lambda m: m.type == "error" and self.errors.append(m.text))
        self.page.on("request", lambda request: self.requests.append(request))
        self.open(address, case)

    def open(self, address, case=None):
        """Go to the page with nothing remembered, and with a bundled case chosen, if named."""
        if case or self.requests:
            self.page.goto(urljoin(address, "/health"))
            self.page.evaluate(_FORGET, case and [DEFAULT_CASE, case])
        self.errors[:], self.requests[:] = [], []
        self.page.goto(address)
        self.settle()

    def settle(self):
        """Wait until nothing has been pending for a moment."""
        while True:
            self.page.wait_for_function(_SETTLED, timeout=3 * _PATIENCE_MS)
            seen = len(self.requests)
            self.page.wait_for_timeout(200)
            if seen == len(self.requests) and self.page.evaluate(_SETTLED):
                return

    def outside_requests(self):
        hosts = {urlsplit(request.url).hostname for request in self.requests}
        return hosts - {"127.0.0.1", None}

    def map(self, expression, *arguments):
        """Evaluate JavaScript in which `cy` is the map and `given` the arguments."""
        return self.page.evaluate(
            f"given => {{ const cy = {_CY}; return {expression} }}", arguments
        )

    def marked(self, style):
        """What Cytoscape draws in a style. Most of a vast network is painted instead."""
        return sorted(self.map("cy.elements('.' + given[0]).map(e => e.id())", style))

    def point(self, place):
        """Where a place such as "segment:1-2" is in the window."""
        asked = "async place => (await import('/assets/js/map.js')).onScreen(place)"
        spot = self.page.evaluate(asked, place)
        return spot["x"], spot["y"]

    def click(self, place, **options):
        self.page.mouse.click(*self.point(place), **options)

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def visit(self, title):
        self.page.locator("nav").get_by_text(title, exact=True).click()
        self.settle()

    def pick_case(self, words):
        """Choose the case that has these words in its title."""
        option = self.page.locator("#case-picker option", has_text=words)
        self.page.select_option("#case-picker", option.get_attribute("value"))

    def set(self, label, value):
        """Choose from a list, or type into a box, by its label."""
        field = self.page.get_by_label(label, exact=True)
        if field.evaluate("e => e.tagName") == "SELECT":
            field.select_option(label=value)
        else:
            field.fill(value)
            field.press("Enter")
        self.settle()

    def click_point(self, selector, index=0):
        """Plotly reports a click only on what it has seen the mouse come to."""
        box = self.page.locator(selector).nth(index).bounding_box()
        self.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
        self.page.wait_for_timeout(150)
        self.page.mouse.down()
        self.page.mouse.up()
        self.settle()

    def choose(self, group, label):
        self.page.locator(f"#{group}").get_by_text(label, exact=True).click()
        self.settle()

    def find(self, words):
        """Search with the keyboard, and take the first match."""
        self.page.keyboard.press("Control+K")
        expect(self.page.locator("#search")).to_be_focused()
        self.page.keyboard.type(words)
        self.page.keyboard.press("Enter")
        expect(self.page.locator("#place-menu")).to_be_visible()

    def upload(self, *files):
        self.page.set_input_files("#files", files)
        expect(self.page.locator("#import .verdict")).to_be_visible()
        self.settle()

    def answer(self, action, **fields):
        """Fill in the question on screen, by its fields' names, and press one of its buttons."""
        question = self.page.locator("dialog.question")
        for name, value in fields.items():
            field = question.locator(f"[name={name}]")
            is_list = field.evaluate("e => e.tagName") == "SELECT"
            field.select_option(value) if is_list else field.fill(value)
        question.get_by_role("button", name=action, exact=True).click()
        self.settle()

    def download(self, name):
        with self.page.expect_download() as waiting:
            self.page.get_by_label(name, exact=True).click()
        return waiting.value

    def drag(self, handle, pixels):
        handle.scroll_into_view_if_needed()
        box = handle.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + pixels, y, steps=8)
        self.page.mouse.up()
        self.settle()

    def shows(self, cost=None, **counts):
        """Assert the summary's figures, waiting for them if need be."""
        if cost is not None:
            expect(self.page.locator("#total-cost")).to_have_text(re.compile(f"^{cost:,.0f}( |$)"))
        for outcome, count in counts.items():
            expect(self.page.locator(f"#count-{outcome}")).to_have_text(f"{count:,}")
        self.settle()

    def column(self, field, table="trains"):
        """A column of a table as it is shown, from the top."""
        cells = self.page.locator(f"#{table} .ag-cell[col-id={field}]:visible")
        tops = "cells => cells.map(c => [c.getBoundingClientRect().top, c.textContent])"
        return [text for _, text in sorted(cells.evaluate_all(tops))]
