"""A printed timetable, from its drop to its export, with real clicks."""

import csv

from playwright.sync_api import expect

DOWN = "Station,101,103\nAsh,08:00,09:00\nElm,08:10,|\nOak,08:20,09:18\n"
UP = "Train,Days,Oak,Elm,Ash\n102,,08:30,08:40,08:50\n104,Mon-Fri,09:30,09:40,09:50\n"


def test_a_printed_timetable_is_opened_closed_and_printed_again(visit, tmp_path):
    for name, text in (("down.csv", DOWN), ("up.csv", UP)):
        (tmp_path / name).write_text(text)
    tab = visit("data/greedy-order")
    tab.upload(tmp_path / "down.csv", tmp_path / "up.csv")
    preview = tab.page.locator("#import")
    expect(preview).to_contain_text("down.csvread as a printed timetable, trains as columns")
    expect(preview).to_contain_text("up.csvread as a printed timetable, trains as rows")
    expect(preview.locator(".counts")).to_contain_text("4 trains")
    tab.page.get_by_label("Table of up.csv").select_option(label="not used")
    expect(preview.locator(".counts")).to_contain_text("2 trains")
    tab.page.get_by_label("Table of up.csv").select_option("printed_rows")
    expect(preview.locator(".counts")).to_contain_text("4 trains")
    tab.set("Day", "Sunday")
    expect(preview.locator(".counts")).to_contain_text("3 trains")
    tab.press("Open this case")
    expect(preview).to_be_hidden()
    tab.shows(planned=3)
    tab.click("segment:Elm-Oak")
    tab.shows(cancelled=3)

    def exported(title):
        with tab.download(f"{title}: CSV").path().open(encoding="utf-8-sig") as file:
            return list(csv.reader(file))

    tab.press("Export")
    assert ["Elm", "", "dep", "08:10", "|"] in exported("Printed timetable")
    assert ["Change", "", "", "cancelled", "cancelled"] in exported("Printed timetable, changed")
