"""Takes the manual's screenshots: `python -m tests.browser.pictures`."""

from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driver import Dashboard, launch, serving

IMAGES = Path(__file__).resolve().parents[2] / "docs/images"
TABS = {"parallel": "Parallel routes", "demand": "Demand", "options": "Options", "data": "Data"}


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
        for name, title in TABS.items():
            tab.visit(title)
            take(name)
        tab.visit("Repath")
        tab.press("Clear the selection")
        tab.press("Set times: Bengbu South – Chuzhou")
        tab.answer("Plan again", **{"from": "09:00", "until": "13:00"})
        tab.visit("Extra train")
        for label, value in (
            ("From", "Nanjing South"),
            ("To", "Shanghai Hongqiao"),
            ("Earliest", "13:45"),
        ):
            tab.set(label, value)
        take("extra")
        tab.pick_case("Yard stage")
        tab.press("Yard")
        tab.settle()
        take("yard")
        tab.open(address, "commuter-line")
        take("clock")
        tab.choose("view", "Tracks")
        take("tracks")
        tab.choose("view", "Diagram")
        tab.press("Issue")
        tab.settle()
        tab.set("Now", "08:30")
        tab.press("Change times: Harwick – Sedge Halt")
        tab.answer("Plan again", until="10:10")
        tab.click("segment:harwick_sedge-halt", button="right")
        tab.press("One track…")
        tab.answer("Plan again", **{"from": "09:40", "until": "10:10"})
        take("unfolding")


if __name__ == "__main__":
    main()
