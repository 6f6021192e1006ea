"""Options, briefings, weak spots and a vast map, with real clicks."""

import re
from dataclasses import replace
from io import BytesIO

from lxml import html
from playwright.sync_api import expect
from pptx import Presentation

from solvers.files import load_case, save_case
from solvers.railway import Case, Segment, Station, Train, TrainType
from tests.response.midday import midday

MARKUP = "<img src=x>蚌埠南"


def test_comparing_presenting_and_briefing(visit, tmp_path):
    case = load_case("eastern-china")
    named = [
        s.model_copy(update={"name": MARKUP}) if s.id == "bengbu-south" else s
        for s in case.stations
    ]
    save_case(replace(case, stations=named, ridership=()), tmp_path)
    tab = visit(tmp_path)
    page = tab.page
    tab.press("Scenarios")
    page.get_by_label("Scenario name").fill("<b>Mine</b>")
    tab.press("Save")
    expect(page.locator("#scenario-list")).to_contain_text("Saved")
    page.keyboard.press("Escape")
    tab.visit("Options")
    expect(page.locator("#comparison th b")).to_have_text(
        ["Divert 36 trains and cancel 4", "Divert 40 trains"]
    )
    expect(page.locator("#comparison .words")).to_contain_text("Best for passengers")
    expect(page.locator("#comparison tr", has_text="Passengers stranded")).to_contain_text("−1,740")
    tab.choose("options-view", "Trains treated differently")
    expect(page.locator("#options-text tr", has_text="D5401")).to_contain_text("Cancelled")

    tab.press("Add a saved scenario")
    tab.answer("Add")
    expect(page.locator("#comparison th b").last).to_have_text("<b>Mine</b>")

    def download(button, **answers):
        with page.expect_download() as waiting:
            tab.press(button)
            tab.answer("Download", **answers)
        return waiting.value.path().read_bytes()

    printed = download("Briefing to print", author="<i>Li Wei", nextUpdate="10:30").decode()
    assert "&lt;img src=x&gt;蚌埠南" in printed
    assert "<p>&lt;i&gt;Li Wei</p>" in printed
    assert "<p>10:30</p>" in printed
    slides = Presentation(BytesIO(download("PowerPoint deck"))).slides
    assert any(
        MARKUP in s.text_frame.text for slide in slides for s in slide.shapes if s.has_text_frame
    )

    tab.press("Present")
    tab.answer("Start", account="A landslip.")
    expect(page.locator("#slides h2").first).to_contain_text(MARKUP)
    expect(page.locator("#slides").get_by_text("A landslip.")).to_be_in_viewport()
    page.keyboard.press("ArrowRight")
    expect(page.get_by_text("<i>Li Wei")).to_be_in_viewport()
    page.keyboard.press("ArrowRight")
    expect(page.get_by_text("Option 1: Divert 36 trains and cancel 4")).to_be_in_viewport()
    page.keyboard.press("End")
    expect(page.get_by_text("Recommended: Divert 40 trains")).to_be_in_viewport()
    page.keyboard.press("Escape")
    tab.press("Use Divert 40 trains")
    tab.shows(diverted=40, cancelled=0)
    tab.visit("Options")
    expect(page.locator("#comparison th b")).to_have_count(3)
    expect(page.locator("#options-summary")).to_contain_text("The dispatcher has chosen it")


def test_repath_options_and_the_briefing_show_one_plan(visit, tmp_path):
    save_case(midday(), tmp_path)
    tab = visit(tmp_path)
    page, labels = tab.page, ("Passenger minutes lost", "Back to normal", "Added cost")

    def on_repath():
        texts = (
            page.inner_text(f"#{name}") for name in ("passenger-min", "normal-at", "added-cost")
        )
        return [text.split()[0].lstrip("+") for text in texts]

    def on_options(heading):
        headings = page.locator("#comparison th").all_inner_texts()
        [column] = (index for index, text in enumerate(headings) if heading in text)
        rows = (page.locator("#comparison tr", has_text=label) for label in labels)
        return [row.locator("td").nth(column).evaluate("e => e.firstChild.data") for row in rows]

    def in_briefing():
        with page.expect_download() as waiting:
            tab.press("Briefing to print")
            tab.answer("Download")
        briefing = html.fromstring(waiting.value.path().read_bytes())
        told = " ".join(briefing.xpath("//li/text() | //dd/p/text()"))
        leads = "Passengers lose", "timetable again from", "The plan adds"
        return [re.search(rf"{lead} ([\d,:]*\d)", told)[1] for lead in leads]

    first = on_repath()
    tab.visit("Options")
    assert on_options("In use") == in_briefing() == first
    holding = page.locator("#comparison th b", has_text=re.compile("^Hold")).inner_text()
    held = on_options(holding)
    assert held != first

    tab.press(f"Use {holding}")
    tab.shows(turned=0)
    assert on_repath() == held
    tab.visit("Options")
    expect(page.locator("#options-summary")).to_contain_text("The dispatcher has chosen it")
    assert on_options("In use") == in_briefing() == held


def test_a_vast_map_and_its_weak_spots(visit, tmp_path):
    """Two long lines between the same ends, with more places than Cytoscape is given."""
    stations, segments, length = (
        [Station(id="west", x=0, y=0), Station(id="east", x=1101, y=0)],
        [],
        1100,
    )
    for line, y in (("north", 200), ("south", -300)):
        stops = [Station(id=f"{line}{i}", x=i + 1, y=y) for i in range(length)]
        names = ["west", *(stop.id for stop in stops), "east"]
        stations += stops
        segments += [
            Segment(id=f"{line}-{i}", start=names[i], end=names[i + 1], length_km=0.1)
            for i in range(length + 1)
        ]
    route = tuple(segment.id for segment in segments[: length + 1])
    train = Train(id="1", type="t", origin="west", destination="east", route=route)
    save_case(
        Case(stations=stations, segments=segments, train_types=[TrainType(id="t")], trains=[train]),
        tmp_path,
    )
    tab = visit(tmp_path)
    assert tab.map("cy.elements().length") < 200
    tab.click("segment:north-0")
    tab.shows(diverted=1)
    assert tab.marked("closed") == ["segment:north-0"]
    tab.press("Reset")

    tab.choose("view", "Weak spots")
    tab.press("Scan the network")
    expect(tab.page.locator("#weak-spots")).to_contain_text("1 of 1 tried")
    tab.page.locator("#weak-spots td button").click()
    tab.shows(diverted=1)
