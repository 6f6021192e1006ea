from contextlib import ExitStack
from functools import cache

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import Dashboard, launch, serving


@pytest.fixture(scope="session")
def browser():
    """Chromium. Without one these tests fail; `python -m tests.browser.install` gets it."""
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="module")
def server():
    """Gives the address of a server started with some arguments, which a module's tests share."""
    with ExitStack() as running:
        yield cache(lambda *arguments: running.enter_context(serving(*arguments)))


@pytest.fixture
def visit(browser, server):
    """Opens a case in a new browser. The test fails on any console error or outside request."""
    opened = []

    def open_tab(*arguments, address=None, **options):
        opened.append(Dashboard(browser, address or server(*arguments), **options))
        return opened[-1]

    yield open_tab
    for tab in opened:
        tab.page.context.close()
    assert [(tab.errors, tab.outside_requests()) for tab in opened] == [([], set())] * len(opened)


@pytest.fixture(scope="module")
def _standing_tab(browser, server):
    tab = Dashboard(browser, server("beijing-shanghai"))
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
