"""Faulty, empty, hostile and large cases on the page."""

import pytest
from playwright.sync_api import expect

LINE = {
    "stations": "id\nA\nB\nC\nD\n",
    "segments": "id,from,to,length_km,capacity\nAB,A,B,10,\nCD,C,D,10,\n",
    "train_types": "id\nt\n",
    "trains": "id,type,origin,destination,route\nT1,t,A,B,AB\nT2,t,A,D,\n",
}


@pytest.fixture
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("case")


def write(folder, **changes):
    for name, text in (LINE | changes).items():
        if text:
            (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


def test_faults_are_listed_with_file_row_and_remedy_until_they_are_mended(visit, folder):
    write(
        folder,
        segments="id,from,to,length_km,capacity\nAB,A,B,10,-3\nCD,C,D,10,\nDX,D,X,5,\nBC,B,C,1,\n",
        trains="id,type,origin,destination,route\nT1,t,B,D,CD\n",
        costs="id,kind,per,low,mode,high\nrun,running,km,9,5,7\n",
    )
    tab = visit(folder)
    problems = tab.page.locator(".problems li")
    for place, words in (
        ("segments.csv, row 2, column capacity", "negative"),
        ("segments.csv, row 4, column to", 'There is no station "X"'),
        ("trains.csv, row 2, column route", "does not connect"),
        ("costs.csv, row 2, column low", "low ≤ mode ≤ high"),
    ):
        expect(problems.filter(has_text=place)).to_contain_text(words)
    expect(problems.locator(".remedy:not(:empty)")).to_have_count(4)

    (write(folder) / "costs.csv").unlink()
    tab.page.reload()
    tab.shows(planned=1)


def test_a_split_network_and_then_everything_closed(visit, folder):
    tab = visit(write(folder))
    tab.shows(planned=1, cancelled=1)
    assert tab.column("reason")[0] == "No open line that it may use leads from A to D."
    tab.click("segment:AB")
    tab.click("segment:CD")
    tab.shows(planned=0, cancelled=2)
    for view in ("Weight grid", "Load", "Costs", "Bottlenecks", "Routes"):
        tab.choose("view", view)
    expect(tab.page.locator("#repath-text")).to_contain_text("T1 has no open route")
    expect(tab.page.locator("#alert")).to_be_hidden()


def test_a_case_with_no_trains(visit, folder):
    tab = visit(write(folder, trains=None))
    expect(tab.page.locator("#summary")).to_contain_text("This case has no trains")
    tab.click("segment:AB")
    expect(tab.page.locator("#incident")).to_contain_text("A – B")
    expect(tab.page.locator("#repath-text")).to_contain_text("nothing to chart")


def test_names_stay_text(visit, folder):
    name = "<b>x</b><img src=x onerror=alert(1)>"
    write(
        folder,
        stations=f"id,name\n台北,{name}\n#b,B\n.c,{name}2\n",
        segments="id,from,to,length_km\n#台北-板橋,台北,#b,10\na:b,台北,.c,9\n[x],.c,#b,9\n",
        train_types=f"id,name\nt,{name}\n",
        trains=f"id,type,origin,destination,route\n{name},t,台北,#b,#台北-板橋\n",
    )
    tab = visit(folder)
    tab.click("segment:#台北-板橋")
    tab.shows(diverted=1)
    assert tab.marked("closed") == ["segment:#台北-板橋"]
    tab.page.locator(".ag-row").click()
    for view in ("Flows", "Load", "Routes"):
        tab.choose("view", view)
        expect(tab.page.locator("#repath-pane")).to_contain_text("<b>x</b><img")
    for panel in ("#incident", "#trains", "#detail"):
        expect(tab.page.locator(panel)).to_contain_text(name)
    expect(tab.page.locator("img[src=x]")).to_have_count(0)


_BLUE_PIXELS = """() => {
    const canvas = document.querySelector('.backdrop');
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const isBlue = (red, i) => i % 4 == 0 && data[i + 2] - red > 120 && data[i + 3] > 200;
    return data.filter(isBlue).length;
}"""


def test_a_click_on_real_track(visit, shared):
    tab = visit(shared / "cases/belgium")
    tab.shows(905_920, planned=750)
    tab.find("s532")
    tab.page.keyboard.press("Escape")
    tab.settle()
    assert tab.page.evaluate(_BLUE_PIXELS) == 0
    tab.click("segment:s532")
    tab.shows(1_131_928, planned=612)
    assert tab.page.evaluate(_BLUE_PIXELS) > 500
    assert tab.marked("parallel")
    bulge = (
        "Math.max(...cy.edges('.parallel').map(e => { const [m, a, b] = "
        "[e.renderedMidpoint(), e.source().renderedPosition(), e.target().renderedPosition()];"
        "return Math.hypot(m.x - (a.x + b.x) / 2, m.y - (a.y + b.y) / 2) || 0 }))"
    )
    assert tab.map(bulge) < 60
    assert 5 <= len(tab.marked("named")) <= 120

    tab.page.locator("#trains .ag-row").first.click()
    tab.settle()
    assert set(tab.marked("aside")) - set(tab.marked("full"))
    assert tab.map("cy.edges().not('.full').every(e => !e.numericStyle('underlay-opacity'))")
