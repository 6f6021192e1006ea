"""The Passengers view, with real clicks."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.test_timed_plan import exported


def test_the_view_and_its_exports_tell_of_the_same_passengers(visit):
    tab = visit("commuter-line")
    assert tab.page.locator("#view").evaluate("bar => bar.scrollWidth <= bar.clientWidth")
    tab.choose("view", "Passengers")
    text = tab.page.locator("#repath-text")
    expect(tab.page.locator("#repath-chart")).to_contain_text("More waiting than usual")
    told = re.match(r"([\d,]+) passengers lose 5 minutes or more", text.inner_text())
    bands = exported(tab, "Passenger delays")
    affected = sum(float(band["passengers"]) for band in bands)
    assert int(told[1].replace(",", "")) == pytest.approx(affected, abs=0.6)
    assert any(float(row["waiting"]) > float(row["usual"]) for row in exported(tab, "Waiting"))

    tab.choose("passenger-mode", "Advice")
    first = exported(tab, "Advice")[0]
    assert re.search(r"take the \d\d:\d\d train.*Expect a delay of about \d+", first["words"])
    expect(text.locator("tbody tr").first).to_contain_text(first["words"])

    tab.choose("passenger-mode", "Full trains")
    fullest = exported(tab, "Full trains")[0]
    assert float(fullest["passengers"]) > int(fullest["seats"])
    expect(text.locator("tbody td").first).to_have_text(fullest["train"])
