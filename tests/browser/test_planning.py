"""The Demand and Extra train tabs, and one closure through every tab, with real clicks."""

import csv
import re

from playwright.sync_api import expect


def number(tab, name):
    return int(re.sub(r"\D", "", tab.page.locator(f"#{name}").inner_text()))


def test_from_a_forecast_to_a_plan(visit):
    tab = visit()
    page = tab.page
    tab.press("Reopen Bengbu South – Chuzhou")
    tab.visit("Demand")
    expect(page.locator("#forecast-chart")).to_contain_text("Labour Day")
    expect(page.locator("#demand-summary")).to_contain_text("Forecast, middle, Fri 1 May")
    carried, cost = number(tab, "count-served"), number(tab, "plan-cost")

    expect(page.locator("#plan-chart")).to_contain_text("Hefei South")
    tab.choose("plan-view", "Cost and left behind")
    tab.click_point("#plan-chart .scatterlayer .point", 3)
    expect(page.locator("#demand-summary")).to_contain_text("You let up to")
    assert number(tab, "count-served") + number(tab, "count-unserved") in range(
        carried - 1, carried + 2
    )
    assert number(tab, "plan-cost") < cost

    tab.choose("plan-view", "How full")
    expect(page.locator("#plan-chart")).to_contain_text("% full")
    tab.set("Demand", "Forecast, high end")
    assert number(tab, "count-served") > carried
    for group, view, words in (
        ("forecast", "Rises and falls", "Class"),
        ("forecast", "What follows what", "steepest fall"),
        ("plan", "Limits", "Room for"),
        ("forecast", "Track record", "Each of 28 days"),
    ):
        tab.choose(f"{group}-view", view)
        expect(page.locator(f"#{group}-pane")).to_contain_text(words)
    expect(page.locator("#forecast-text tbody")).to_contain_text("Standard statistics")
    tab.set("Holidays of", "Atlantis")
    expect(page.locator("#forecast-text")).to_contain_text("Atlantis")


def test_two_extra_trains_in_turn(visit, tmp_path):
    tab = visit("corridor")
    page = tab.page
    tab.visit("Extra train")
    tab.click("station:T")
    tab.press("End here")
    tab.settle()
    tab.set("Earliest", "0830")
    tab.set("Type", "Freight")
    times = []
    for name in ("X1", "<b>X2</b>"):
        times.append(page.locator("#path-times").inner_text())
        tab.press("Accept this path")
        tab.answer("Accept", title=name)
        expect(page.locator("#accepted")).to_contain_text(name)
    assert times[0] != times[1]
    expect(page.locator("#extra-chart")).to_contain_text("X1")

    tab.press("Export")
    with tab.download("Extra trains: CSV").path().open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if row["train"] == "X1"]
    assert [row["station"] for row in rows] == list("PQRST")
    page.keyboard.press("Escape")

    tab.choose("extra-view", "Punctuality")
    (records := tmp_path / "late.csv").write_text(
        "delay\n" + "\n".join(f"{n * n / 50}" for n in range(40))
    )
    with page.expect_file_chooser() as chooser:
        tab.press("Fit to delay records")
    chooser.value.set_files(records)
    expect(page.locator("#fit-told")).to_contain_text("Fitted to 40 delays from late.csv")

    tab.click("segment:R-S")
    expect(page.locator("#extra-summary")).to_contain_text("It gets as far as R")
    expect(page.locator("#accepted")).to_contain_text("no longer fits")


def test_one_closure_through_every_tab(visit):
    tab = visit()
    page = tab.page
    tab.press("Set times: Bengbu South – Chuzhou")
    tab.answer("Plan again", **{"from": "13:00", "until": "09:00"})
    assert "before it starts" in page.locator("[name=until]").evaluate("e => e.validationMessage")
    tab.answer("Plan again", **{"from": "09:00", "until": "13:00"})
    expect(page.locator("#normal-at")).to_be_visible()
    expect(page.locator("#repath-chart")).to_contain_text("Diverted")
    expect(page.locator("#trains")).to_contain_text(
        "Diverting G103 pays if the line stays closed past"
    )

    page.get_by_label("reopens: Most likely").press("ArrowLeft")
    expect(page.locator("#incident")).to_contain_text("until 12:59")
    tab.click("station:nanjing-east")
    tab.press("Close it")
    tab.settle()
    page.locator(".ripple").get_by_text("Yard →").click()
    expect(page.locator("#yard-incident")).to_contain_text("21006 is not formed")
    tab.press("Leave the incident out")
    expect(page.locator("#yard-incident")).to_have_count(0)

    tab.visit("Repath")
    expect(page.get_by_role("switch", name="Pass this on to Yard")).not_to_be_checked()
    page.locator(".ripple").get_by_text("Demand →").click()
    expect(page.locator("#demand-summary")).to_contain_text("Stranded passengers")
    page.locator("#services tr", has_text="Chuzhou → Bengbu South").get_by_text(
        "Find a slot"
    ).click()
    expect(page.locator("#extra-summary h3")).to_have_text("Chuzhou → Bengbu South")
    expect(page.locator("#path-times")).to_be_visible()
    tab.visit("Parallel routes")
    expect(page.locator("#parallel-summary")).to_contain_text("Trains moved")
