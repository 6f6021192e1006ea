"""The contingency book, from its button to the printed sheets."""

import re

from playwright.sync_api import expect

TABLES = {
    "stations": "id\nA\nB\n",
    "segments": "id,from,to,length_km\nA-B,A,B,10\n",
    "train_types": "id,speed_kmh\nlocal,60\n",
    "trains": "id,type,origin,destination,route\n1,local,A,B,A-B\n2,local,A,B,A-B\n",
    "timetable": "train,station,departs\n1,A,08:00\n2,A,14:00\n",
    "journeys": "origin,destination,start,until,passengers\nA,B,08:00,08:10,50\n",
}


def test_the_book_is_made_ranked_and_printed_a_sheet_to_a_plan(visit, tmp_path):
    for name, rows in TABLES.items():
        (tmp_path / f"{name}.csv").write_text(rows, encoding="utf-8")
    tab = visit(tmp_path)
    tab.choose("view", "Weak spots")
    tab.press("Contingency book")
    tab.press("Rank by cost")
    tab.press("Rank by passengers’ minutes")
    view = tab.page.locator("#weak-spots")
    expect(view).to_contain_text("Download the book", timeout=90_000)
    expect(view).to_contain_text("4 of 4 plans made")
    with tab.page.expect_download() as download:
        tab.press("Download the book")

    printed = tab.page.context.new_page()
    printed.set_content(download.value.path().read_text(encoding="utf-8"))
    sheets = re.findall(rb"/Type /Page\b", printed.pdf(prefer_css_page_size=True))
    printed.close()
    assert len(sheets) == 2 + 4

    view.locator("td button").first.click()
    tab.settle()
    assert tab.marked("closed") == ["segment:A-B"]
