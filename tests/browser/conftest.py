"""Compiling the page's scripts takes seconds, so tests share their tabs."""

from contextlib import ExitStack, contextmanager
from functools import cache

import pytest
from playwright.sync_api import sync_playwright

from solvers.files import bundled_cases
from tests.browser.driver import Dashboard, launch, serving
from tests.browser.steady import program


@pytest.fixture(scope="session")
def browser():
    """Chromium. Without one these tests fail; `python -m tests.browser.install` gets it."""
    with sync_playwright() as playwright:
        yield launch(playwright)


@contextmanager
def servers():
    with ExitStack() as running:
        yield cache(lambda *arguments: running.enter_context(serving(*arguments)))


@pytest.fixture(scope="session")
def server():
    """Gives the address of a server started with some arguments. Tests that save have their own."""
    with servers() as address_of:
        yield address_of


@pytest.fixture(scope="session")
def _idle_tabs():
    return {}


@pytest.fixture
def brief():
    """The address of a server of the test's own, whose searches are short and repeatable."""
    with serving(program=program("brief")) as address:
        yield address


@pytest.fixture
def _own_server():
    with servers() as address_of:
        yield address_of


@pytest.fixture
def visit(browser, server, _own_server, _idle_tabs):
    """Opens a case as on a first visit. The test fails on any console error or outside request."""
    opened = []

    def open_tab(source=None, *, address=None, **options):
        case = source if source in bundled_cases() else None
        address = address or (server() if case or not source else _own_server(source))
        key = address, *options.items()
        if tab := _idle_tabs.pop(key, None):
            tab.open(address, case)
        opened.append((key, tab or Dashboard(browser, address, case, **options)))
        return opened[-1][1]

    yield open_tab
    faults = [(tab.errors[:], tab.outside_requests()) for _, tab in opened]
    for key, tab in opened:
        if len(key) == 1 and key not in _idle_tabs:
            _idle_tabs[key] = tab
            tab.page.goto("about:blank")
        else:
            tab.page.context.close()
    assert faults == [([], set())] * len(opened)


@pytest.fixture(scope="module")
def _standing_tab(browser, server):
    tab = Dashboard(browser, server(), "beijing-shanghai")
    yield tab
    tab.page.context.close()


@pytest.fixture
def reused(_standing_tab):
    """Like `paper`, without the seconds of a page load: for tests that change only the scenario."""
    yield _standing_tab
    if _standing_tab.page.is_enabled("#reset"):
        _standing_tab.press("Reset")
    _standing_tab.page.click("#fit")
    _standing_tab.settle()
    assert (_standing_tab.errors, _standing_tab.outside_requests()) == ([], set())


@pytest.fixture
def paper(visit):
    """Meng and Cui's case, whose right answers are known."""
    return visit("beijing-shanghai")
