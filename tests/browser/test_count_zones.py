"""Choosing the zone of made-up counts in UTC, and a region's holidays."""

from playwright.sync_api import expect

from tests.files.test_count_zones import FORMS, hours, write


def test_counts_in_utc_are_given_a_zone_in_the_preview(visit, tmp_path):
    tab = visit("corridor")
    tab.upload(write(tmp_path, hours("2025-08-04"), *FORMS["Z"]))
    notes = tab.page.locator(".verdict .notes")
    expect(notes).to_contain_text("Times in UTC are taken as written")
    tab.page.get_by_label("Time zone", exact=True).select_option("Europe/Berlin")
    expect(notes).to_contain_text("moved to the local clock of Europe/Berlin")
    tab.press("Open this case")
    tab.visit("Demand")
    tab.set("Holidays of", "de-augsburg")
    expect(tab.page.get_by_text("Augsburg Peace").first).to_be_visible()
