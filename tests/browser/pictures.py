"""Takes the manual's screenshots: `python -m tests.browser.pictures`."""

from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driver import Dashboard, launch, serving

IMAGES = Path(__file__).resolve().parents[2] / "docs/images"


def main():
    with serving() as address, sync_playwright() as playwright:
        tab = Dashboard(launch(playwright), address)

        def take(name):
            tab.page.mouse.move(0, 0)
            tab.page.wait_for_timeout(1000)
            tab.page.screenshot(path=IMAGES / f"{name}.png")

        take("repath")
        tab.page.locator(".ag-row", has_text="G101").click()
        tab.choose("view", "Weight grid")
        take("grid")
        tab.press("Parallel routes")
        tab.settle()
        take("parallel")
        tab.press("Data")
        tab.settle()
        take("data")
        tab.page.click("#case-picker")
        tab.page.get_by_role("option", name="Yard stage").click()
        tab.press("Yard")
        tab.settle()
        take("yard")


if __name__ == "__main__":
    main()
